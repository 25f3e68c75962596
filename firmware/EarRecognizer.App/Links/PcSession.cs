using System;
using System.IO;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Modes;
using EarRecognizer.App.Robot;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Links
{
    /// <summary>Answers the PC's requests, in the time that the audio leaves.</summary>
    internal sealed class PcSession : IDisposable
    {
        private const int AnswerBacklogUs = 80000;
        private const int RequestsPerTurn = 8;

        // Most boards run without a PC, so until one has spoken the port is looked at with every third block of audio.
        private const int UnconnectedWaitMs = 80;

        // While the stock image scores a word much audio may wait, and a request is taken this often all the same.
        private const int LongestWaitMs = 150;

        // Near an overrun none is. A board that stays there this long cannot keep up, and answers them all, to say so.
        private const int DangerBacklogUs = 330000;
        private const int DangerWaitMs = 1000;

        private readonly MainLoop _loop;
        private readonly PcPort _pc;
        private readonly LiveFeed _feed;
        private readonly RobotDriver _driver;
        private readonly RunHistory _history;
        private readonly Transfer _transfer;
        private readonly JobRunner _jobs;
        private readonly BoardStatus _status = new();
        private Parcel? _parcel;
        private bool _connected;
        private int _heardAtMs;
        private int _servedAtMs;
        private string _cause = "";

        public PcSession(MainLoop loop, PcPort pc, LiveFeed feed, RobotDriver driver, RunHistory history)
        {
            _loop = loop;
            _pc = pc;
            _feed = feed;
            _driver = driver;
            _history = history;
            _servedAtMs = Clock.Milliseconds;
            _transfer = new Transfer(loop);
            _jobs = new JobRunner(pc);
        }

        public void Service(AudioInput input, int nowMs)
        {
            if (!_connected && nowMs - _servedAtMs < UnconnectedWaitMs)
            {
                return;
            }

            int backlogUs = input.BacklogUs;
            if (backlogUs < AnswerBacklogUs || nowMs - _servedAtMs >= (backlogUs < DangerBacklogUs ? LongestWaitMs : DangerWaitMs))
            {
                _servedAtMs = nowMs;
                for (int i = 0; i < RequestsPerTurn && _pc.Receive(nowMs); i++)
                {
                    Answer(_pc.Request, nowMs);
                    if (backlogUs < DangerBacklogUs && input.CheckBacklog() >= AnswerBacklogUs)
                    {
                        break;
                    }
                }
            }

            if (!_connected)
            {
                return;
            }

            if (_jobs.IsRunning)
            {
                _heardAtMs = nowMs;
                _parcel = _jobs.Work(input) ? _jobs.Parcel : _parcel;
            }
            else if (nowMs - _heardAtMs >= PcLink.SilenceMs)
            {
                _connected = false;
                _parcel = null;
                _feed.Watch(LiveTopics.None);
                _jobs.ForgetFinished();
                SetMode(BoardMode.Run);
            }
        }

        public void Dispose() => _jobs.Dispose();

        private static bool WaitsForJob(MessageType type) =>
            type >= MessageType.BeginModel || type == MessageType.SetMode || type == MessageType.SetSettings;

        private void Answer(FrameReader request, int nowMs)
        {
            // With its wires crossed the board would hear itself, and answer for ever.
            if (request.Type >= MessageType.Done)
            {
                return;
            }

            _connected = true;
            _heardAtMs = nowMs;
            _cause = "";
            bool isJob = request.Type >= MessageType.Install && request.Type <= MessageType.ProbeRobot;
            Refusal refusal = Refusal.None;
            if (_jobs.IsRunning && WaitsForJob(request.Type))
            {
                _pc.Begin(MessageType.Busy, request.Id);
            }
            else if (!isJob)
            {
                // The PC has moved on, so it has the last job's answer.
                _jobs.ForgetFinished();
                refusal = Do(request.Type, request.Payload, _pc.Begin(MessageType.Done, request.Id));
            }
            else if (_jobs.AnswerAgain(request.Id))
            {
                return;
            }
            else
            {
                refusal = StartJob(request.Type, request.Payload, request.Id);
                _pc.Begin(MessageType.Busy, request.Id);
            }

            if (refusal == Refusal.None)
            {
                _pc.Send();
            }
            else
            {
                _pc.SendRefusal(request.Id, refusal, _cause);
            }
        }

        private Refusal Do(MessageType type, FieldReader request, FieldWriter answer)
        {
            switch (type)
            {
                case MessageType.Hello:
                    answer.U8(PcLink.Version);
                    return Offer(DescribeBoard(), answer);
                case MessageType.Status:
                    DescribeStatus().Write(answer);
                    return Refusal.None;
                case MessageType.GetSettings:
                    byte[] settings = _loop.StoredSettings.ToBytes();
                    answer.Bytes(settings, 0, settings.Length);
                    return Refusal.None;
                case MessageType.SetSettings:
                    return ChangeSettings(_loop.StoredSettings.With(request.Buffer, request.Position, request.Remaining));
                case MessageType.SetMode:
                    var mode = (BoardMode)request.U8();
                    return request.RanOut || mode > BoardMode.Sampling ? Refusal.BadRequest : SetMode(mode);
                case MessageType.Watch:
                    _feed.Watch((LiveTopics)request.U8() & LiveTopics.All);
                    answer.U16(_feed.LatestResult);
                    return Refusal.None;
                case MessageType.GetResult:
                    return _feed.WriteResult(request.U16(), answer) ? Refusal.None : Refusal.OutOfStep;
                case MessageType.NextTake:
                    return _loop.Sampler == null ? Refusal.OutOfStep : Offer(_loop.Sampler.Oldest, answer);
                case MessageType.ReleaseTake:
                    return ReleaseTake();
                case MessageType.Download:
                    return _parcel == null ? Refusal.OutOfStep : _parcel.WritePiece(request.I32(), request.U8(), answer) ? Refusal.None : Refusal.BadRequest;
                case MessageType.BeginModel:
                case MessageType.BeginAudio:
                    int length = request.I32();
                    return request.RanOut ? Refusal.BadRequest : _transfer.Begin(type == MessageType.BeginModel, length);
                case MessageType.Upload:
                    return _transfer.AddPiece(request);
                case MessageType.GetModel:
                    byte[] model = _loop.Models.Current.File.Bytes;
                    return Offer(new Parcel(new FieldWriter(model) { Position = model.Length }), answer);
                default:
                    return Refusal.UnknownRequest;
            }
        }

        private Refusal StartJob(MessageType type, FieldReader request, int id)
        {
            Job? job = type switch
            {
                MessageType.Install => _transfer.Install(request.I32()),
                MessageType.Factory => _transfer.Factory(),
                MessageType.Replay => _transfer.Replay(request.Flag()),
                _ => new ProbeJob(_driver),
            };
            if (job == null)
            {
                return Refusal.OutOfStep;
            }

            _jobs.Start(job, id);
            return Refusal.None;
        }

        private Refusal Offer(Parcel? parcel, FieldWriter answer)
        {
            _parcel = parcel;
            answer.I32(parcel == null ? 0 : parcel.Length);
            return Refusal.None;
        }

        // Only the take that was last offered can go, so a repeat does nothing.
        private Refusal ReleaseTake()
        {
            if (_parcel != null && _parcel == _loop.Sampler?.Oldest)
            {
                _loop.Sampler.ReleaseOldest();
            }

            _parcel = null;
            return Refusal.None;
        }

        private Refusal SetMode(BoardMode mode)
        {
            _transfer.Forget();
            _loop.SetMode(mode, SendReason.Capture);
            return Refusal.None;
        }

        private Refusal ChangeSettings(BoardSettings? settings)
        {
            string? objection = settings == null ? "" : Image.Objection(settings);
            if (objection != null)
            {
                _cause = objection;
                return Refusal.BadRequest;
            }

            try
            {
                // A repeated request should not wear the flash.
                for (int number = 0; number < BoardSettings.Count; number++)
                {
                    if (settings!.Differs(_loop.StoredSettings, (Setting)number))
                    {
                        _loop.ChangeSettings(settings);
                    }
                }

                return Refusal.None;
            }
            catch (IOException error)
            {
                _cause = error.Message;
                return Refusal.Storage;
            }
        }

        private BoardStatus DescribeStatus()
        {
            _loop.Describe(_status);
            _status.Watched = _feed.Topics;
            _status.Results = _feed.LatestResult;
            _status.Unacknowledged = _driver.Port.Unacknowledged;
            _status.DamagedFrames = _pc.Request.Damaged;
            _status.Restarts = _history.Restarts;
            return _status;
        }

        private Parcel DescribeBoard()
        {
            // The board's four texts and its numbers take less than five texts; a word's fields, one and two bytes.
            Model file = _loop.Models.Current.File, model = _loop.Models.Current.Running;
            var fields = new FieldWriter(new byte[((5 + model.WordCount) * (FieldWriter.MaxTextBytes + 2)) + GrammarInfo.BytesFor(model)]);
            new BoardInfo
            {
                FirmwareVersion = Image.FirmwareVersion,
                HasKernel = _loop.HasKernel,
                ModelFormatVersion = Model.FormatVersion,
                MaxModelBytes = Model.MaxBytes,
                MaxMultiplies = _loop.HasKernel ? int.MaxValue : Image.StockMaxMultiplies,
                LastError = _history.LastError,
                StorageWarning = _loop.Models.Warning,
                ModelName = file.Name,
                ModelIsBuiltIn = _loop.Models.IsBuiltIn,
                ModelCrc = file.Crc,
                ModelBytes = file.Bytes.Length,
                ModelMultiplies = model.Multiplies,
                ModelThresholdQ15 = model.ThresholdQ15,
                StopCode = model.StopCode,
                WordCount = model.WordCount,
            }.Write(fields);
            for (int word = 0; word < model.WordCount; word++)
            {
                new WordInfo { Word = model.Words[word], Code = model.Codes[word], IsMotion = model.IsMotion[word] }.Write(fields);
            }

            GrammarInfo.Write(fields, model);
            return new Parcel(fields);
        }
    }
}
