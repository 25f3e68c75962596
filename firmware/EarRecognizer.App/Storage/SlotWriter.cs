using System;
using System.IO;
using EarRecognizer.App.Devices;
using EarRecognizer.Link;

namespace EarRecognizer.App.Storage
{
    /// <summary>Writes a slot and reads it back, a little at a time, so that audio can be read in between.</summary>
    internal sealed class SlotWriter : IDisposable
    {
        private const int StepBytes = 2048;

        private readonly string _path;
        private readonly byte[] _contents;
        private readonly byte[] _readBack = new byte[StepBytes];
        private readonly RomCrc _readBackCrc = new();
        private FileStream? _file;
        private bool _written;
        private bool _verified;
        private int _done;

        public SlotWriter(string path, int slot, SlotHeader header, byte[] contents)
        {
            _path = path;
            _contents = contents;
            Slot = slot;
            Header = header;
        }

        public int Slot { get; }

        public SlotHeader Header { get; }

        /// <summary>The CRC-32 of the contents as the drive gave them back.</summary>
        public int StoredCrc { get; private set; }

        public static bool ReadFully(FileStream file, byte[] bytes, int count)
        {
            for (int done = 0; done < count;)
            {
                int read = file.Read(bytes, done, count - done);
                if (read <= 0)
                {
                    return false;
                }

                done += read;
            }

            return true;
        }

        /// <summary>nanoCLR has no exception type for its file drivers' errors, and throws a bare Exception.</summary>
        public static bool IsDriveError(Exception error) => error is IOException || error.GetType() == typeof(Exception);

        /// <summary>True once the slot is written and verified.</summary>
        /// <exception cref="IOException">The drive is full, or gave back other bytes.</exception>
        public bool Step()
        {
            int count = _contents.Length - _done < StepBytes ? _contents.Length - _done : StepBytes;
            try
            {
                if (_written)
                {
                    Verify(count);
                }
                else
                {
                    Write(count);
                }
            }
            catch (Exception error) when (IsDriveError(error) && error is not IOException)
            {
                throw new IOException("the drive is full or has failed");
            }

            return _verified;
        }

        /// <summary>Removes a slot that was not finished.</summary>
        public void Dispose()
        {
            try
            {
                Close();
            }
            catch (Exception error) when (IsDriveError(error))
            {
                // What could not be written out belongs to a slot that is removed anyway.
            }

            if (!_verified)
            {
                File.Delete(_path);
            }
        }

        private void Write(int count)
        {
            if (_file == null)
            {
                _file = new FileStream(_path, FileMode.Create, FileAccess.Write);
                _file.Write(Header.ToBytes(), 0, SlotHeader.Bytes);
            }

            _file.Write(_contents, _done, count);
            _done += count;
            if (_done == _contents.Length)
            {
                Close();
                _written = true;
                _done = 0;
            }
        }

        private void Verify(int count)
        {
            bool readable = true;
            if (_file == null)
            {
                _file = new FileStream(_path, FileMode.Open, FileAccess.Read);
                readable = ReadFully(_file, _readBack, SlotHeader.Bytes) && SlotHeader.Parse(_readBack) != null;
            }

            readable = readable && ReadFully(_file, _readBack, count);
            StoredCrc = _readBackCrc.Append(_readBack, count);
            _done += count;
            if (!readable || (_done == _contents.Length && StoredCrc != Header.Crc))
            {
                throw new IOException("the drive gave back other bytes than were written");
            }

            _verified = _done == _contents.Length;
        }

        private void Close()
        {
            FileStream? file = _file;
            _file = null;
            file?.Dispose();
        }
    }
}
