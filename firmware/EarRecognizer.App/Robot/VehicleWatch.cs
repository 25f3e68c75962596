using System;

namespace EarRecognizer.App.Robot
{
    /// <summary>Finds an autopilot's heartbeats in all that it sends. Other frames are passed over by their length, so they take the interpreter little time.</summary>
    internal sealed class VehicleWatch
    {
        private const int SignedFlag = 1;
        private const int SignatureBytes = 13;
        private const int LongestHeartbeat = Mavlink.HeaderBytes + Mavlink.HeartbeatBytes + Mavlink.CrcBytes;

        /// <summary>The most bytes that are searched for a frame's start in one turn, as at a wrong baud rate. The rest is dropped.</summary>
        private const int MostStrayBytes = 32;

        /// <summary>A computer's port holds more than one read takes. What waits there would make old heartbeats pass for new.</summary>
        private const int MostReads = 16;

        // MAV_AUTOPILOT, MAV_TYPE and MAV_MODE_FLAG, and ArduPilot's numbers for its Guided modes.
        private const int ArduPilot = 3;
        private const int NoAutopilot = 8;
        private const int Rover = 10;
        private const int Boat = 11;
        private const int GuidedFlag = 8;
        private const int RoverGuided = 15;
        private const int CopterGuided = 4;

        private readonly IRobotLine _line;
        private readonly byte[] _received = new byte[RobotPort.ReceiveBufferBytes];
        private readonly byte[] _bytes = new byte[LongestHeartbeat + RobotPort.ReceiveBufferBytes];

        /// <summary>Bytes that are kept from the last turn or, under 0, that are still to be passed over.</summary>
        private int _kept;

        public VehicleWatch(IRobotLine line) => _line = line;

        /// <summary>That of the first autopilot that was heard. Until then 0, which is every vehicle.</summary>
        public int SystemId { get; private set; }

        public bool IsOnGround { get; private set; }

        public bool IsGuided { get; private set; }

        /// <summary>True if a heartbeat has come.</summary>
        public bool Listen()
        {
            bool hasBeaten = false;
            int count, reads = 0;
            do
            {
                count = _line.Receive(_received);
                hasBeaten |= count != 0 && Search(count);
            }
            while (count == RobotPort.ReceiveBufferBytes && ++reads < MostReads);
            return hasBeaten;
        }

        private bool Search(int count)
        {
            byte[] bytes = _bytes;
            int at = _kept < 0 ? -_kept : 0, end = (_kept < 0 ? 0 : _kept) + count, stray = 0;
            Array.Copy(_received, 0, bytes, end - count, count);
            bool hasBeaten = false;
            while (at + Mavlink.HeaderBytes <= end)
            {
                bool isSecond = bytes[at] == Mavlink.Sync;
                if (!isSecond && bytes[at] != Mavlink.FirstVersionSync)
                {
                    at = ++stray < MostStrayBytes ? at + 1 : end;
                    continue;
                }

                int length = bytes[at + 1], payload = at + (isSecond ? Mavlink.HeaderBytes : Mavlink.FirstVersionHeaderBytes), crcAt = payload + length;
                if (length == Mavlink.HeartbeatBytes && bytes[payload - 1] == Mavlink.Heartbeat && (!isSecond || (bytes[payload - 3] | bytes[payload - 2]) == 0))
                {
                    if (crcAt + Mavlink.CrcBytes > end)
                    {
                        break;
                    }

                    hasBeaten |= (bytes[crcAt] | (bytes[crcAt + 1] << 8)) == Mavlink.Crc(bytes, at, crcAt, Mavlink.HeartbeatCrcSeed) && TakeHeartbeat(bytes[at + (isSecond ? 5 : 3)], payload);
                }

                at = crcAt + Mavlink.CrcBytes + (isSecond && (bytes[at + 2] & SignedFlag) != 0 ? SignatureBytes : 0);
            }

            _kept = end - at;
            if (_kept > 0)
            {
                Array.Copy(bytes, at, bytes, 0, _kept);
            }

            return hasBeaten;
        }

        /// <summary>False for a ground station's, a camera's or another vehicle's.</summary>
        private bool TakeHeartbeat(int system, int payload)
        {
            int mode = _bytes[payload], type = _bytes[payload + 4], autopilot = _bytes[payload + 5];
            if (autopilot == NoAutopilot || (SystemId != 0 && system != SystemId))
            {
                return false;
            }

            // ArduPilot sets the flag in Auto and Loiter too, where it ignores targets.
            SystemId = system;
            IsOnGround = type == Rover || type == Boat;
            IsGuided = autopilot == ArduPilot ? mode == (IsOnGround ? RoverGuided : CopterGuided) : (_bytes[payload + 6] & GuidedFlag) != 0;
            return true;
        }
    }
}
