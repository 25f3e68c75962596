using System;
using System.Device.Gpio;
using EarRecognizer.App.Robot;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Devices
{
    /// <summary>Whichever of six LEDs and two buttons the board has. A buzzer may stand in place of the acknowledgement LED.</summary>
    internal sealed partial class Panel : IRobotDisplay, IDisposable
    {
        /// <summary>How often <see cref="Update"/> is due. Buttons that are read this seldom do not bounce.</summary>
        public const int TickMs = 60;

        // Patterns have a bit for each tick, the lowest first.
        private const int Steady = -1;
        private const int SlowBlink = 0x00FF00FF;
        private const int FastBlink = 0x33333333;
        private const int AsleepFlash = 0x00010001;
        private const int AcknowledgeGlow = 0b1111;
        private const int ObeyedBeep = 0b1;
        private const int RejectedBeeps = 0b1001;
        private const int FaultBeeps = 0b111111_00_111111_00_111111;
        private const int CalibratedWink = 0b11;

        private const int LargestSteadyCode = 15;
        private const int SignalLed = 1 << 5;

        private readonly GpioController _controller = new();
        private readonly GpioPin?[] _leds = new GpioPin?[Setting.AcknowledgeLedPin - Setting.ReadyLedPin + 1];
        private readonly GpioPin? _runButton;
        private readonly GpioPin? _samplingButton;

        /// <summary>The pin's level when its LED is dark.</summary>
        private readonly int _darkLevel;
        private int _lit;
        private int _tick;
        private int _readyPattern;
        private int _wink;
        private int _signal;
        private int _code;
        private bool _samplingHeld;
        private bool _hasBuzzer;

        public Panel(BoardSettings settings)
        {
            _darkLevel = settings[Setting.LedsActiveLow];
            for (int i = 0; i < _leds.Length; i++)
            {
                _leds[i] = Open(settings[Setting.ReadyLedPin + i], PinMode.Output);
                _leds[i]?.Write(_darkLevel != 0);
            }

            // An input-only pin has no pull-up of its own, and needs one on the board.
            _runButton = Open(settings[Setting.RunButtonPin], PinMode.InputPullUp);
            _samplingButton = Open(settings[Setting.SamplingButtonPin], PinMode.InputPullUp);
            Apply(settings);
        }

        /// <summary>Bit 0 is the ready LED, bits 1 to 4 the code and bit 5 the acknowledgement.</summary>
        public int Lit => _lit;

        /// <summary>The buzzer sounds, or is about to.</summary>
        public bool IsBeeping => _hasBuzzer && (_signal | (_lit & SignalLed)) != 0;

        public void Apply(BoardSettings settings)
        {
            _hasBuzzer = settings[Setting.Buzzer] != 0;
            TraceBuzzer(_hasBuzzer);
        }

        /// <summary>Reading a pin takes the driver most of a millisecond, so ask only where the answer matters.</summary>
        public bool IsRunButtonDown() => _runButton != null && !(bool)_runButton.Read();

        /// <summary>True if button 2 has gone down since the last call.</summary>
        public bool WasSamplingButtonPressed()
        {
            bool wasHeld = _samplingHeld;
            _samplingHeld = _samplingButton != null && !(bool)_samplingButton.Read();
            return _samplingHeld && !wasHeld;
        }

        /// <param name="isAsleep">The board waits for its wake word.</param>
        public void ShowMode(BoardMode mode, bool isAsleep) =>
            _readyPattern = mode == BoardMode.Run ? (isAsleep ? AsleepFlash : Steady) : mode == BoardMode.Sampling ? SlowBlink : FastBlink;

        public void ShowCalibrated() => _wink = CalibratedWink;

        public void ShowCode(int code)
        {
            _code = code;
            Show();
        }

        public void ShowObeyed() => _signal = _hasBuzzer ? ObeyedBeep : AcknowledgeGlow;

        public void ShowWord(WordResult word)
        {
            if (!word.IsAccepted)
            {
                _signal = _hasBuzzer ? RejectedBeeps : 0;
            }

            ShowCode(word.Code);
        }

        public void ShowHalt(SendReason reason, int stopCode, WordResult? unsentWord) => ShowCode(stopCode);

        /// <summary>Every code LED lights, and the ready LED blinks the fault's number.</summary>
        public void ShowFault(Fault fault)
        {
            _readyPattern = 0x3333 & ((1 << (4 * (int)fault)) - 1);
            _tick = -1;
            _signal = _hasBuzzer ? FaultBeeps : 0;
            ShowCode(RobotCodes.Error);
        }

        public void Update()
        {
            int tick = _tick = (_tick + 1) & 31, wink = _wink, signal = _signal;
            int lit = (_code > LargestSteadyCode ? CodeLights() : _code << 1) | ((_readyPattern >> tick) & ~wink & 1) | ((signal & 1) << 5);
            if (lit != _lit)
            {
                Light(lit);
            }

            _wink = wink >> 1;
            _signal = signal >> 1;
        }

        public void Dispose() => _controller.Dispose();

        /// <summary>For a virtual board. On a real one the call is compiled away.</summary>
        static partial void TraceBuzzer(bool isFitted);

        private void Show() => Light((_lit & 0b100001) | CodeLights());

        private int CodeLights() => _code > LargestSteadyCode && (_tick & 4) != 0 ? 0 : (_code & LargestSteadyCode) << 1;

        private void Light(int lit)
        {
            for (int i = 0, changed = lit ^ _lit; changed != 0; i++, changed >>= 1)
            {
                if ((changed & 1) != 0)
                {
                    _leds[i]?.Write(((lit >> i) & 1) != _darkLevel);
                }
            }

            _lit = lit;
        }

        private GpioPin? Open(int pin, PinMode mode) => pin == Wiring.NoPin ? null : _controller.OpenPin(pin, mode);
    }
}
