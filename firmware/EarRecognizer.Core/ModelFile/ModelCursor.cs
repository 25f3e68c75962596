using System.Text;

namespace EarRecognizer.Core
{
    /// <summary>Reads a model's little-endian fields, checking each against its range and the end of the data.</summary>
    internal sealed class ModelCursor
    {
        private readonly byte[] _bytes;
        private readonly int _end;
        private int _at;

        public ModelCursor(byte[] bytes, int start, int end)
        {
            _bytes = bytes;
            _at = start;
            _end = end;
        }

        public int Position => _at;

        public bool IsAtEnd => _at == _end;

        public static int Int32At(byte[] bytes, int at) => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);

        public static ModelFormatException Invalid(string field) => new ModelFormatException("its " + field + " is not valid");

        /// <summary>Passes over <paramref name="count"/> bytes, and says where they begin.</summary>
        public int Skip(int count)
        {
            if (count > _end - _at)
            {
                throw new ModelFormatException("its tables run past its end");
            }

            _at += count;
            return _at - count;
        }

        public int Byte(string field, int least, int most) => Within(_bytes[Skip(1)], field, least, most);

        /// <summary>Checks <paramref name="count"/> bytes, and says where they begin.</summary>
        public int Bytes(string field, int count, int most)
        {
            int at = Skip(count);
            for (int i = at; i < _at; i++)
            {
                Within(_bytes[i], field, 0, most);
            }

            return at;
        }

        public int Int32(string field, int least, int most) => Within(Int32At(_bytes, Skip(4)), field, least, most);

        public int Int16(string field, int least, int most)
        {
            int at = Skip(2);
            return Within((short)(_bytes[at] | (_bytes[at + 1] << 8)), field, least, most);
        }

        public short[] Int16s(string field, int count, int least, int most)
        {
            int at = Skip(count * 2);
            var values = new short[count];
            for (int i = 0; i < count; i++, at += 2)
            {
                values[i] = (short)Within((short)(_bytes[at] | (_bytes[at + 1] << 8)), field, least, most);
            }

            return values;
        }

        public string Text(string field, int leastBytes)
        {
            int length = Byte(field, leastBytes, Model.MaxTextBytes);
            int at = Skip(length);
            for (int i = at; i < at + length; i++)
            {
                Within(_bytes[i], field, ' ', byte.MaxValue);
            }

            return length == 0 ? string.Empty : Encoding.UTF8.GetString(_bytes, at, length);
        }

        public string[] Texts(string field, int count)
        {
            var texts = new string[count];
            for (int i = 0; i < count; i++)
            {
                texts[i] = Text(field, 0);
            }

            return texts;
        }

        private static int Within(int value, string field, int least, int most) => value >= least && value <= most ? value : throw Invalid(field);
    }
}
