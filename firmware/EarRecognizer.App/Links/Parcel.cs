using EarRecognizer.Link;

namespace EarRecognizer.App.Links
{
    /// <summary>Something too long for one frame, which the PC fetches in pieces: fields, and then perhaps samples.</summary>
    internal sealed class Parcel
    {
        private readonly FieldWriter _fields;
        private readonly short[] _samples;

        public Parcel(FieldWriter fields, short[]? samples = null)
        {
            _fields = fields;
            _samples = samples ?? new short[0];
        }

        public int Length => _fields.Position + (2 * _samples.Length);

        /// <summary>False if the piece does not lie inside the parcel.</summary>
        public bool WritePiece(int offset, int count, FieldWriter payload)
        {
            if (offset < 0 || count > PcLink.MaxPiece || offset > Length - count)
            {
                return false;
            }

            int fieldBytes = _fields.Position - offset < count ? _fields.Position - offset : count;
            if (fieldBytes > 0)
            {
                payload.Bytes(_fields.Buffer, offset, fieldBytes);
                offset += fieldBytes;
                count -= fieldBytes;
            }

            // nanoCLR cannot copy between arrays of different types.
            byte[] bytes = payload.Buffer;
            short[] samples = _samples;
            int to = payload.Position;
            int from = offset - _fields.Position;
            int end = from + count;
            if ((from & 1) != 0 && from < end)
            {
                bytes[to++] = (byte)(samples[from++ >> 1] >> 8);
            }

            for (int i = from >> 1, last = end >> 1; i < last; i++, to += 2)
            {
                int sample = samples[i];
                bytes[to] = (byte)sample;
                bytes[to + 1] = (byte)(sample >> 8);
            }

            if ((end & 1) != 0 && from < end)
            {
                bytes[to++] = (byte)samples[end >> 1];
            }

            payload.Position = to;
            return true;
        }
    }
}
