using System;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Modes
{
    /// <summary>Transfer mode: collects an upload, whose pieces may come in any order and more than once, and makes a job of it.</summary>
    internal sealed class Transfer
    {
        private readonly MainLoop _loop;
        private byte[]? _upload;
        private bool _isModel;
        private Recognizer? _replay;

        public Transfer(MainLoop loop) => _loop = loop;

        public Refusal Begin(bool isModel, int length)
        {
            if (length < 0 || length > (isModel ? Model.MaxBytes : PcLink.MaxReplayBytes))
            {
                return Refusal.BadRequest;
            }

            _upload = null;
            try
            {
                _upload = new byte[length];
            }
            catch (OutOfMemoryException)
            {
                return Refusal.NoMemory;
            }

            _isModel = isModel;
            _loop.SetMode(BoardMode.Transfer, isModel ? SendReason.Flash : SendReason.Replay);
            return Refusal.None;
        }

        public Refusal AddPiece(FieldReader request)
        {
            int offset = request.I32();
            if (_upload == null)
            {
                return Refusal.OutOfStep;
            }

            if (request.RanOut || offset < 0 || offset > _upload.Length - request.Remaining)
            {
                return Refusal.BadRequest;
            }

            Array.Copy(request.Buffer, request.Position, _upload, offset, request.Remaining);
            return Refusal.None;
        }

        /// <summary>Null if no model has been uploaded.</summary>
        public Job? Install(int crc)
        {
            Job? job = _upload != null && _isModel ? new InstallJob(_loop, _upload, crc) : null;
            Forget();
            return job;
        }

        public Job Factory()
        {
            Forget();
            _loop.SetMode(BoardMode.Transfer, SendReason.Flash);
            return new InstallJob(_loop, null, 0);
        }

        /// <summary>Null if no audio has been uploaded, or the recording's beginning is gone.</summary>
        public Job? Replay(bool isFirst)
        {
            byte[]? pcm = _isModel ? null : _upload;
            _upload = null;
            if (pcm != null && isFirst)
            {
                _replay = new Recognizer(_loop.Models.Current.Running, _loop.Kernel, live: true, Recognizer.WordRingHops);

                // A recording of a word is judged by itself, without the wake word before it.
                _replay.Decider.WakeWindowHops = 0;
                _replay.Decider.ThresholdQ15 = _loop.ThresholdQ15;
            }

            return pcm == null || _replay == null ? null : new ReplayJob(_replay, pcm);
        }

        public void Forget()
        {
            _upload = null;
            _replay = null;
        }
    }
}
