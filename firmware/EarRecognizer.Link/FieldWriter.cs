using System;

namespace EarRecognizer.Link
{
    /// <summary>Appends little-endian fields to a buffer that the caller has sized.</summary>
    public sealed class FieldWriter
    {
        /// <summary>Longer text is cut, so that any message fits a frame.</summary>
        public const int MaxTextLength = 120;

        public const int MaxTextBytes = 1 + (2 * MaxTextLength);

        // A property costs the interpreter a call, so the methods use these.
        private readonly byte[] _buffer;
        private int _position;

        public FieldWriter(byte[] buffer) => _buffer = buffer;

        public byte[] Buffer => _buffer;

        public int Position
        {
            get => _position;
            set => _position = value;
        }

        public void U8(int value) => _buffer[_position++] = (byte)value;

        public void Flag(bool value) => _buffer[_position++] = value ? (byte)1 : (byte)0;

        public void U16(int value)
        {
            int at = _position;
            _buffer[at] = (byte)value;
            _buffer[at + 1] = (byte)(value >> 8);
            _position = at + 2;
        }

        public void I32(int value)
        {
            byte[] buffer = _buffer;
            int at = _position;
            buffer[at] = (byte)value;
            buffer[at + 1] = (byte)(value >> 8);
            buffer[at + 2] = (byte)(value >> 16);
            buffer[at + 3] = (byte)(value >> 24);
            _position = at + 4;
        }

        /// <summary>A count and the values.</summary>
        public void I16s(short[] values)
        {
            byte[] buffer = _buffer;
            int at = _position;
            int count = values.Length;
            buffer[at] = (byte)count;
            for (int i = 0; i < count; i++)
            {
                int value = values[i];
                buffer[at + 1] = (byte)value;
                buffer[at += 2] = (byte)(value >> 8);
            }

            _position = at + 1;
        }

        /// <summary>A count and the values.</summary>
        public void I32s(int[] values)
        {
            byte[] buffer = _buffer;
            int at = _position;
            int count = values.Length;
            buffer[at] = (byte)count;
            for (int i = 0; i < count; i++)
            {
                int value = values[i];
                buffer[at + 1] = (byte)value;
                buffer[at + 2] = (byte)(value >> 8);
                buffer[at + 3] = (byte)(value >> 16);
                buffer[at += 4] = (byte)(value >> 24);
            }

            _position = at + 1;
        }

        public void Bytes(byte[] source, int offset, int count)
        {
            Array.Copy(source, offset, _buffer, _position, count);
            _position += count;
        }

        /// <summary>A count and UTF-16 code units, because nanoFramework's core library has no encoder.</summary>
        public void Text(string text)
        {
            int length = text.Length < MaxTextLength ? text.Length : MaxTextLength;
            U8(length);
            for (int i = 0; i < length; i++)
            {
                U16(text[i]);
            }
        }
    }
}
