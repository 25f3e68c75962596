using EarRecognizer.App.Devices;
using EarRecognizer.Link;

namespace EarRecognizer.App.Storage
{
    /// <summary>The newest readable settings, or the defaults.</summary>
    internal sealed class SettingsStore
    {
        private readonly SlotPair _slots = new(SlotHeader.SettingsPath);

        public SettingsStore() => Current = Load(_slots.Newest) ?? Load(1 - _slots.Newest) ?? new BoardSettings();

        public BoardSettings Current { get; private set; }

        /// <exception cref="System.IO.IOException">They could not be stored, and the old ones hold.</exception>
        public void Save(BoardSettings settings)
        {
            byte[] bytes = settings.ToBytes();
            using SlotWriter writer = _slots.BeginWrite(bytes, new RomCrc().Compute(bytes, 0, bytes.Length));
            while (!writer.Step())
            {
            }

            _slots.Adopt(writer);
            Current = settings;
        }

        private BoardSettings? Load(int slot)
        {
            byte[]? bytes = _slots.Read(slot);
            BoardSettings? settings = bytes == null ? null : BoardSettings.Parse(bytes, 0, bytes.Length);
            if (settings != null)
            {
                _slots.InUse = slot;
            }

            return settings;
        }
    }
}
