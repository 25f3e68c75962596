using EarRecognizer.App.Devices;
using EarRecognizer.App.Robot;
using EarRecognizer.App.Storage;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App
{
    /// <summary>Tells the console what the board hears and what is wrong, for someone who has only its USB cable.</summary>
    internal sealed class ConsoleReport
    {
        /// <summary>24 dB under full scale.</summary>
        private const int LoudestRoomQ8 = Listener.FullScaleQ8 - (4 << 8);

        /// <summary>Words are left to the code LEDs where there are any, as a line takes the loop a millisecond.</summary>
        internal readonly bool WantsWords;

        private readonly SettingsStore _settings;
        private bool _robotIsSilent;
        private bool _roomIsLoud;
        private VehicleState _vehicle;

        public ConsoleReport(SettingsStore settings)
        {
            _settings = settings;
            WantsWords = !settings.Current.Has(Setting.CodeLed1Pin);
        }

        public void ShowWord(WordResult word, Model model, bool wasSent)
        {
            bool hasAmount = word.Amount != Decision.NoAmount;
            string text = hasAmount ? model.Words[word.BestWord] + " " + word.Amount : model.Words[word.BestWord];
            if (word.IsAccepted)
            {
                DebugLog.Write(word.IsWake ? text + " (awake)"
                    : word.OnlyChangesMode ? text + " (mode " + model.Modes[word.Mode] + ")"
                    : wasSent ? text + " (code " + word.Code + ")"
                    : hasAmount && _settings.Current.Protocol == RobotProtocol.OneByte ? text + " (not sent: the one-byte protocol cannot carry an amount. Set robot-protocol=framed)"
                    : text + " (not sent)");
            }
            else if (word.Code != RobotCodes.None)
            {
                DebugLog.Write("? (nearest: " + text + ")");
            }
        }

        public void ShowStart(ModelStore models, bool hasKernel)
        {
            DebugLog.Write("EarRecognizer " + Image.FirmwareVersion + ", model " + models.Current.File.Name
                + (hasKernel ? ". C kernel: frames are scored as they arrive." : ". Stock image: the interpreter scores, and answers come later."));
            DebugLog.Write("Board " + Wiring.Describe(_settings.Current));
            if (models.Warning.Length > 0)
            {
                DebugLog.Write("A stored model is not used: " + models.Warning + ".");
            }
        }

        public void ShowFault(Fault fault, Microphone microphone)
        {
            BoardSettings settings = _settings.Current;
            string chip = WiringAdvice.ChipOf(settings);
            DebugLog.Write(fault == Fault.None ? "The microphone works again."
                : fault == Fault.CodecMissing ? "Fault: the " + chip + " does not answer on I2C. " + WiringAdvice.ForMissingCodec(settings)
                : microphone.OtherChannelHasSound() ? "Fault: the sound is on the other channel. Set channel=" + (settings[Setting.Channel] == 0 ? "right." : "left.")
                : "Fault: no audio comes from the " + chip + ". " + WiringAdvice.ForSilence(settings));
        }

        /// <summary>A button that is miswired looks pressed.</summary>
        public void ShowSamplingButton(BoardMode mode) => DebugLog.Write("Button 2 on " + WiringAdvice.Gpio(_settings.Current, Setting.SamplingButtonPin)
            + (mode == BoardMode.Run ? " is down: words drive the robot again." : " is down: words are kept as takes, and do not drive the robot until it is pressed again."));

        /// <summary>Names, once each time that it begins, what does not stop the board but keeps it from working.</summary>
        public void Review(RobotPort robot, int noiseFloorQ8)
        {
            bool robotIsSilent = robot.AcknowledgedAfterMs < 0 && robot.Unacknowledged != 0, roomIsLoud = noiseFloorQ8 > LoudestRoomQ8;
            if (robotIsSilent && !_robotIsSilent && _settings.Current.Has(Setting.RobotTransmitPin) && _settings.Current[Setting.Resends] != 0)
            {
                DebugLog.Write("The robot does not acknowledge. " + WiringAdvice.ForSilentRobot(_settings.Current));
            }

            if (robot.Vehicle != _vehicle && (_vehicle = robot.Vehicle) is VehicleState.Silent or VehicleState.NotGuided)
            {
                DebugLog.Write(_vehicle == VehicleState.Silent ? "The vehicle sends no heartbeat. " + WiringAdvice.ForSilentRobot(_settings.Current) : "The vehicle is not in Guided mode, and gets no motion until it is.");
            }

            if (roomIsLoud && !_roomIsLoud)
            {
                DebugLog.Write("The background is very loud. If the room is quiet, the samples are scrambled. " + WiringAdvice.ForScrambledSamples(_settings.Current));
            }

            _robotIsSilent = robotIsSilent;
            _roomIsLoud = roomIsLoud;
        }
    }
}
