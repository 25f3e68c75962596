using System;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Modes;
using EarRecognizer.Link;

namespace EarRecognizer.App.Links
{
    /// <summary>Runs one job at a time, and keeps its answer, so that a repeated request is answered again and not done again.</summary>
    internal sealed class JobRunner : IDisposable
    {
        private const int WorkBacklogUs = 128000;
        private const int StepsPerTurn = 128;

        private readonly PcPort _pc;
        private Job? _job;
        private int _id;

        public JobRunner(PcPort pc) => _pc = pc;

        public bool IsRunning { get; private set; }

        /// <summary>What the last job left to download.</summary>
        public Parcel? Parcel => _job?.Parcel;

        public void Start(Job job, int id)
        {
            _job = job;
            _id = id;
            IsRunning = true;
        }

        /// <summary>True if the request is the finished job's, which has then been answered again.</summary>
        public bool AnswerAgain(int id)
        {
            if (_job == null || id != _id)
            {
                return false;
            }

            Answer(_job);
            return true;
        }

        /// <summary>True if the job has just ended.</summary>
        public bool Work(AudioInput input)
        {
            for (int step = 0; step < StepsPerTurn && !_job!.IsWaiting && input.CheckBacklog() < WorkBacklogUs; step++)
            {
                if (_job.Step())
                {
                    IsRunning = false;
                    _job.Dispose();
                    Answer(_job);
                    return true;
                }
            }

            return false;
        }

        public void ForgetFinished() => _job = IsRunning ? _job : null;

        public void Dispose() => _job?.Dispose();

        private void Answer(Job job)
        {
            if (job.Refusal == Refusal.None)
            {
                _pc.Begin(MessageType.Done, _id).I32(job.Value);
                _pc.Send();
            }
            else
            {
                _pc.SendRefusal(_id, job.Refusal, job.Cause);
            }
        }
    }
}
