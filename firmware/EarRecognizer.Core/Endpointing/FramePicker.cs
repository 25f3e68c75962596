namespace EarRecognizer.Core
{
    internal enum Pick
    {
        Nothing,

        /// <summary>The frame that ends with <see cref="FramePicker.Hop"/> is to be scored.</summary>
        Frame,

        /// <summary>A run of frames is over.</summary>
        End,
    }

    /// <summary>
    /// Picks the frames to score: all of them, or a run for each sound that the endpointer finds. What it
    /// reports are fields, which cost the interpreter less than properties.
    /// </summary>
    internal sealed class FramePicker
    {
        private const long NoHop = long.MinValue;

        /// <summary>A sound that lasts longer, 1.4 s, is talk, not a command.</summary>
        private const int TalkHops = 96;

        /// <summary>For 6 s after a sound was given up, a short one is taken for more of the same talk.</summary>
        private const int TalkMemoryHops = 400;

        /// <summary>A shorter sound is no reason to give up the one before it.</summary>
        private const int LeastWordHops = 8;

        /// <summary>So little of a sound is not worth giving up.</summary>
        private const int RestHops = 16;

        /// <summary>A sound that is this much louder than those before and after it is the user's own voice, over someone else's.</summary>
        private const int StandsOutQ8 = 4 * Band.DbQ8;

        /// <summary>The sound is the utterance, for a model that cannot tell speech itself.</summary>
        internal readonly bool AnswersSounds;

        internal readonly bool TakesAll;

        /// <summary>The frame's last hop; at the end of a run, the last hop that was heard.</summary>
        internal long Hop;

        /// <summary>0 for the first frame of a run, and −1 before that.</summary>
        internal int Index;

        /// <summary>Where the run's sound starts.</summary>
        internal long StartHop;

        /// <summary>At the end of a run: the hop after its sound.</summary>
        internal long EndHop;

        /// <summary>At the end of a run: none of its frames was passed over.</summary>
        internal bool IsWhole;

        /// <summary>At the end of a run: its sound has proved to be the noise, as the room at the first sample does.</summary>
        internal bool IsNoise;

        private readonly Listener _listener;
        private readonly Endpointer _endpointer;
        private readonly Timing _timing;
        private readonly SoundQueue _ended;
        private readonly bool _live;
        private readonly long _silentHop;
        private long _firstHop = NoHop;
        private long _nextHop;
        private long _givenUpHop = NoHop;
        private long _talkHop = NoHop;
        private int _lastPeakQ8;

        public FramePicker(Model model, Listener listener, bool live, bool answersSounds)
        {
            _listener = listener;
            _endpointer = listener.Endpointer;
            _timing = model.Timing;
            _live = live;
            _ended = new SoundQueue((listener.RingHops / Endpointer.PauseHops) + 1);
            AnswersSounds = answersSounds;
            TakesAll = model.ScoresEveryFrame && !answersSounds;

            // The network takes its first frame to have lasted. So that one lies before the first sample, where a word may begin.
            _nextHop = _silentHop = listener.Hops - 1;
            _firstHop = TakesAll ? _nextHop : NoHop;
        }

        public void QueueSound()
        {
            // A model that cannot tell speech is not asked about a sound that has proved to be the noise.
            if (!TakesAll && !(AnswersSounds && _endpointer.Sound.IsNoise))
            {
                _ended.Add(_endpointer.Sound, _listener.Hops - 1);
            }
        }

        public void ForgetEndedSounds() => _ended.Clear();

        public void CatchUp()
        {
            if (_ended.Count == 0)
            {
                return;
            }

            Sound oldest = _ended.Oldest, open = _endpointer.Sound;
            long nextHop = FirstHopOf(oldest) == _firstHop ? _nextHop : FirstHopOf(oldest);

            int newer = _ended.Count - (_endpointer.HasSound && open.LastLoudHop - open.OpenedHop >= LeastWordHops ? 0 : 1);

            // Even a sound that proved to be the noise may be a held stop, so it gives way only to a newer one.
            if (newer == 0 || StandsOut(oldest))
            {
                return;
            }

            bool isTalk = oldest.LastLoudHop - oldest.StartHop > TalkHops || oldest.StartHop < _talkHop + TalkMemoryHops;
            if (oldest.IsNoise)
            {
                // Level talk can pass for noise, and what follows it is still more of that talk.
                _givenUpHop = oldest.ClosedHop;
                _talkHop = isTalk ? _givenUpHop : _talkHop;
            }
            else if (oldest.LastLoudHop + _timing.TailHops - nextHop > RestHops && (newer > 2 || isTalk))
            {
                _talkHop = _givenUpHop = oldest.ClosedHop;
            }
        }

        public Pick Next()
        {
            if (TakesAll)
            {
                return NextOfAll();
            }

            bool hasEnded = _ended.Count != 0;
            if (!hasEnded && !(_live && _endpointer.HasSound))
            {
                return Pick.Nothing;
            }

            Sound sound = hasEnded ? _ended.Oldest : _endpointer.Sound;
            long firstHop = FirstHopOf(sound), heardHop = hasEnded ? sound.ClosedHop : _listener.Hops - 1;
            if (firstHop != _firstHop)
            {
                _nextHop = _firstHop = firstHop;
                StartHop = firstHop + _timing.LeadHops;
                Index = -1;
            }

            // A frame that only feeds the layers is of use only with the one after it.
            long neededHop = _nextHop + ((_firstHop - _nextHop) & (_timing.HopsPerStep - 1));
            IsWhole = neededHop > sound.LastLoudHop + _timing.TailHops || _nextHop > heardHop;
            if (!IsWhole && _nextHop >= _listener.OldestFrameHop && heardHop != _givenUpHop)
            {
                return TakeFrame();
            }

            if (!hasEnded)
            {
                return Pick.Nothing;
            }

            Hop = heardHop;
            EndHop = sound.LastLoudHop + 1;
            _firstHop = NoHop;
            IsNoise = sound.IsNoise;
            _lastPeakQ8 = sound.PeakQ8;
            _ended.RemoveOldest();
            return Pick.End;
        }

        private bool StandsOut(Sound oldest) =>
            oldest.PeakQ8 - StandsOutQ8 >= _ended.NewerPeakQ8(_endpointer.IsOpen && _endpointer.PeakQ8 > _lastPeakQ8 ? _endpointer.PeakQ8 : _lastPeakQ8);

        private long FirstHopOf(Sound sound) => (AnswersSounds ? sound.StartHop : sound.OpenedHop) - _timing.LeadHops;

        private Pick NextOfAll()
        {
            if (_nextHop >= _listener.OldestFrameHop)
            {
                long heardHop = _listener.Hops - 1;
                return _nextHop <= heardHop && heardHop != _silentHop ? TakeFrame() : Pick.Nothing;
            }

            Hop = EndHop = _nextHop;
            IsWhole = false;
            _firstHop = _nextHop = _listener.OldestFrameHop;
            return Pick.End;
        }

        private Pick TakeFrame()
        {
            Hop = _nextHop;
            Index = _nextHop == _firstHop ? 0 : (Index % int.MaxValue) + 1;
            _nextHop += _timing.HopsPerFrame;
            return Pick.Frame;
        }
    }
}
