using EarRecognizer.App.Devices;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Storage
{
    /// <summary>The newest usable stored model, or the built-in one.</summary>
    internal sealed class ModelStore
    {
        private readonly SlotPair _slots = new(SlotHeader.ModelPath);
        private readonly bool _hasKernel;

        public ModelStore(bool hasKernel)
        {
            _hasKernel = hasKernel;
            Current = Load(_slots.Newest) ?? Load(1 - _slots.Newest) ?? BuiltIn();
        }

        public UsableModel Current { get; private set; }

        public bool IsBuiltIn => _slots.InUse == SlotPair.NoSlot;

        /// <summary>Why the newest stored model is not in use, or empty.</summary>
        public string Warning { get; private set; } = "";

        /// <exception cref="ModelFormatException">The bytes are no model, or one that this image cannot run.</exception>
        public UsableModel Check(byte[] bytes) => new(Model.ParseWithCrc(bytes, new RomCrc().Compute(bytes, 0, bytes.Length)), _hasKernel);

        public SlotWriter BeginWrite(UsableModel model, int crc) => _slots.BeginWrite(model.File.Bytes, crc);

        public void Adopt(UsableModel model, SlotWriter written)
        {
            _slots.Adopt(written);
            Current = model;
            Warning = "";
        }

        public void UseBuiltIn()
        {
            _slots.Clear();
            Current = BuiltIn();
            Warning = "";
        }

        private UsableModel BuiltIn() => Check(Image.BuiltInModel(_hasKernel));

        private UsableModel? Load(int slot)
        {
            if (!_slots.Exists(slot))
            {
                return null;
            }

            try
            {
                UsableModel model = Check(_slots.Read(slot) ?? throw new ModelFormatException("it is damaged or was not stored to its end"));
                _slots.InUse = slot;
                return model;
            }
            catch (ModelFormatException error)
            {
                Warning = Warning.Length > 0 ? Warning : error.Message;
                return null;
            }
        }
    }
}
