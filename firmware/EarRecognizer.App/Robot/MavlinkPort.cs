using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Steers a vehicle in Guided mode by velocities in its own frame. It never arms it or changes its mode, and is quiet while it has nothing to say.</summary>
    internal sealed class MavlinkPort : RobotPort
    {
        private const int TargetEveryMs = 200;
        private const int HeartbeatEveryMs = 1000;

        /// <summary>One heartbeat may be lost. ArduPilot gives a target up after 3 s, and a link that then came back must not bring it again.</summary>
        private const int SilenceMs = 2500;

        // A radio loses frames, so a stop is sent twice, and for a second if it ends a motion.
        private const int IdleZeros = 2;
        private const int EndingZeros = 6;

        // Which fields of a target to ignore: all but the velocity and the yaw rate. A rover has no vertical velocity, and a
        // copter ignores all three velocities if it is told to ignore one.
        private const int RoverMask = 0x05E7;
        private const int CopterMask = 0x05C7;

        /// <summary>MAV_FRAME_BODY_OFFSET_NED.</summary>
        private const byte BodyFrame = 9;

        // Places in a target's frame.
        private const int ForwardAt = Mavlink.HeaderBytes + 16;
        private const int DownAt = Mavlink.HeaderBytes + 24;
        private const int YawRateAt = Mavlink.HeaderBytes + 44;
        private const int MaskAt = Mavlink.HeaderBytes + 48;

        private const int MilliradiansPerThousandDegrees = 17453;
        private const int Endless = -1;

        private readonly RepeatingLine _line;
        private readonly VehicleWatch _watch;
        private readonly byte[] _target = Mavlink.NewFrame(Mavlink.Target, Mavlink.TargetBytes);
        private readonly byte[] _heartbeat = Mavlink.NewFrame(Mavlink.Heartbeat, Mavlink.HeartbeatBytes);
        private readonly int _fullSpeedMmPerS;
        private readonly int _degreesPerS;
        private int _speedLevel = DriveCodes.FullSpeed;
        private int _sequence;
        private int _code;
        private SendReason _reason;
        private bool _isMoving;
        private int _startedMs;
        private int _lastingMs;
        private int _zerosLeft;
        private int _zerosSent;
        private int _targetMs;
        private int _heartbeatMs;
        private int _heardMs;

        public MavlinkPort(IRobotLine line, BoardSettings settings, int nowMs)
        {
            _line = new RepeatingLine(line, settings[Setting.RobotBaud]);
            _watch = new VehicleWatch(line);
            _fullSpeedMmPerS = settings[Setting.SpeedMmPerS];
            _degreesPerS = settings[Setting.TurnDegreesPerS];
            _heardMs = nowMs;
            _heartbeatMs = nowMs - HeartbeatEveryMs;
            _target[MaskAt + 4] = BodyFrame;

            // An onboard controller, which is no autopilot, is active, and speaks MAVLink.
            Mavlink.PutInt32(_heartbeat, Mavlink.HeaderBytes + 4, 18 | (8 << 8) | (4 << 24));
            _heartbeat[Mavlink.HeaderBytes + 8] = 3;
        }

        public override bool IsIdle => _zerosLeft == 0 || _zerosSent >= IdleZeros;

        public override bool KeepsTime => true;

        /// <summary>It would set off by itself when its pilot chose Guided, or its link came back. One that was never heard may be on a line with no way back.</summary>
        private bool IsOutOfReach => Vehicle == VehicleState.NotGuided || (Vehicle == VehicleState.Silent && _watch.SystemId != 0);

        public override void Stop(int code, SendReason reason, int nowMs)
        {
            // A zero would end another controller's motion too. So with none of ours to end, it takes a person's asking, or a new start.
            if (!_isMoving && _zerosLeft == 0 && reason is not (SendReason.Command or SendReason.Boot or SendReason.Settings))
            {
                return;
            }

            _zerosLeft = _isMoving ? EndingZeros : _zerosLeft > IdleZeros ? _zerosLeft : IdleZeros;
            _zerosSent = 0;
            _isMoving = false;
            Aim(0, 0, 0, code, reason, nowMs);
        }

        public override SendReason Command(WordResult word, Model model, int nowMs, int deadlineMs)
        {
            int code = word.Code, amount = word.Amount;
            if (!model.IsMotion[word.BestWord])
            {
                _speedLevel = code == DriveCodes.Speed && amount >= 1 && amount <= DriveCodes.FullSpeed ? amount : _speedLevel;
                return SendReason.Command;
            }

            // On a robot's floor "up" means forward, but nobody would say that to an aircraft.
            string text = model.Words[word.BestWord];
            bool flies = _watch.SystemId != 0 && !_watch.IsOnGround;
            int down = !flies ? 0 : code == DriveCodes.Climb || (code == DriveCodes.Forward && text == "up") ? -1 : code == DriveCodes.Descend || (code == DriveCodes.Back && text == "down") ? 1 : 0;
            int forward = down != 0 ? 0 : code == DriveCodes.Forward || code == DriveCodes.Go ? 1 : code == DriveCodes.Back ? -1 : 0;
            int right = code == DriveCodes.Right ? 1 : code == DriveCodes.Left ? -1 : 0;
            if ((down | forward | right) == 0 || IsOutOfReach)
            {
                return SendReason.Unsent;
            }

            int speedMmPerS = 1 + (((_fullSpeedMmPerS * _speedLevel) - 1) / DriveCodes.FullSpeed), moves = amount == 0 ? 0 : 1;
            _lastingMs = amount == Decision.NoAmount ? Endless : right != 0 ? amount * 1000 / _degreesPerS : amount * 1000000 / speedMmPerS;
            _startedMs = nowMs;
            _isMoving = true;
            _zerosLeft = 0;
            Aim(moves * forward * speedMmPerS, moves * down * speedMmPerS, moves * right * _degreesPerS * MilliradiansPerThousandDegrees / 1000, code, SendReason.Command, nowMs);
            return SendReason.Command;
        }

        public override Delivery Service(int nowMs)
        {
            if (_watch.Listen())
            {
                _heardMs = nowMs;
                AcknowledgedAfterMs = 0;
                Vehicle = _watch.IsGuided ? VehicleState.Guided : VehicleState.NotGuided;
            }
            else if (nowMs - _heardMs >= SilenceMs)
            {
                _heardMs = nowMs - SilenceMs;
                AcknowledgedAfterMs = -1;
                Vehicle = VehicleState.Silent;
            }

            if (_isMoving && nowMs - _targetMs >= TargetEveryMs + RepeatingLine.LatestRepeatMs)
            {
                return Delivery.Overdue;
            }

            if (_isMoving && IsOutOfReach)
            {
                return Delivery.Ignored;
            }

            if (_isMoving && _lastingMs != Endless && nowMs - _startedMs >= _lastingMs)
            {
                Stop(RobotCodes.None, SendReason.Command, nowMs);
                return Delivery.Finished;
            }

            if (nowMs - _heartbeatMs >= HeartbeatEveryMs && _line.IsFree(nowMs))
            {
                _heartbeatMs = nowMs;
                Tell(SendReason.Probe, RobotCodes.None, length: 0, isRepeat: false);
                Write(_heartbeat, Mavlink.HeartbeatCrcSeed, nowMs);
            }
            else if ((_isMoving || _zerosLeft > 0) && nowMs - _targetMs >= TargetEveryMs && _line.IsFree(nowMs))
            {
                SendTarget(nowMs, isRepeat: true);
            }

            return Delivery.NoNews;
        }

        private void Aim(int forwardMmPerS, int downMmPerS, int rightMilliradiansPerS, int code, SendReason reason, int nowMs)
        {
            Mavlink.PutInt32(_target, ForwardAt, Mavlink.FloatOf(forwardMmPerS));
            Mavlink.PutInt32(_target, DownAt, Mavlink.FloatOf(downMmPerS));
            Mavlink.PutInt32(_target, YawRateAt, Mavlink.FloatOf(rightMilliradiansPerS));
            _code = code;
            _reason = reason;
            SendTarget(nowMs, isRepeat: false);
        }

        private void SendTarget(int nowMs, bool isRepeat)
        {
            _targetMs = nowMs;
            _zerosSent++;
            _zerosLeft -= _zerosLeft > 0 ? 1 : 0;
            Mavlink.PutInt32(_target, Mavlink.HeaderBytes, nowMs);

            // The mask, and then the vehicle and any of its parts.
            Mavlink.PutInt32(_target, MaskAt, (_watch.IsOnGround ? RoverMask : CopterMask) | (_watch.SystemId << 16));
            Tell(_reason, _code, _target.Length, isRepeat);
            Write(_target, Mavlink.TargetCrcSeed, nowMs);
        }

        private void Write(byte[] frame, int crcSeed, int nowMs)
        {
            Mavlink.Seal(frame, _sequence = (_sequence + 1) & 0xFF, crcSeed);
            _line.Write(frame, frame.Length, nowMs);
        }
    }
}
