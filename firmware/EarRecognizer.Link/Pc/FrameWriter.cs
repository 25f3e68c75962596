using EarRecognizer.Core;

namespace EarRecognizer.Link
{
    /// <summary>Builds PC link frames, one at a time, in one buffer.</summary>
    public sealed class FrameWriter
    {
        private readonly byte[] _frame = new byte[PcLink.MaxFrame];
        private readonly FieldWriter _fields;
        private readonly IChecksum? _checksum;

        public FrameWriter()
        {
            _fields = new FieldWriter(_frame);
            _frame[0] = PcLink.Sync;
        }

        public FrameWriter(IChecksum checksum)
            : this() => _checksum = checksum;

        public byte[] Buffer => _frame;

        /// <summary>Returns the writer for the payload.</summary>
        public FieldWriter Begin(MessageType type, int id)
        {
            byte[] frame = _frame;
            frame[1] = (byte)type;
            frame[2] = (byte)id;
            frame[3] = (byte)(id >> 8);
            _fields.Position = PcLink.HeaderBytes;
            return _fields;
        }

        /// <summary>Returns the frame's length in <see cref="Buffer"/>.</summary>
        public int End()
        {
            byte[] frame = _frame;
            int length = _fields.Position;
            frame[4] = (byte)(length - PcLink.HeaderBytes);
            frame[5] = (byte)PcLink.HeaderCheck(frame, 0);
            _fields.I32(_checksum == null ? Crc32.Of(frame, 0, length) : _checksum.Compute(frame, 0, length));
            return length + PcLink.CrcBytes;
        }
    }
}
