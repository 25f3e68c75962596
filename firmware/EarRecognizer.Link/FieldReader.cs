namespace EarRecognizer.Link
{
    /// <summary>Reads little-endian fields. Past the end it gives zeros and sets <see cref="RanOut"/>.</summary>
    public sealed class FieldReader
    {
        private byte[] _buffer = new byte[0];
        private int _position;
        private int _end;

        public byte[] Buffer => _buffer;

        public int Position => _position;

        public int Remaining => _end - _position;

        public bool RanOut { get; private set; }

        public void Start(byte[] buffer, int offset, int length)
        {
            _buffer = buffer;
            _position = offset;
            _end = offset + length;
            RanOut = false;
        }

        public int U8()
        {
            if (_position < _end)
            {
                return _buffer[_position++];
            }

            RanOut = true;
            return 0;
        }

        public bool Flag() => U8() != 0;

        public int U16() => U8() | (U8() << 8);

        public short I16() => (short)U16();

        public int I32() => U16() | (U16() << 16);

        public short[] I16s()
        {
            short[] values = new short[U8()];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = I16();
            }

            return values;
        }

        public int[] I32s()
        {
            int[] values = new int[U8()];
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = I32();
            }

            return values;
        }

        public string Text()
        {
            char[] text = new char[U8()];
            for (int i = 0; i < text.Length; i++)
            {
                text[i] = (char)U16();
            }

            return new string(text);
        }
    }
}
