namespace EarRecognizer.Core
{
    /// <summary>
    /// Finds the sounds that stand over the noise. It says where to listen, and nothing of what is heard. It
    /// needs no calibration: the floors start at silence, and whatever lasts becomes the floor.
    /// </summary>
    internal sealed class Endpointer
    {
        /// <summary>A pause this long ends a sound, unless the model asks for more. The closure in "stop" and "left" is shorter.</summary>
        public const int PauseHops = 13;

        /// <summary>1.8 s: no sound stays open longer.</summary>
        public const int DeadlineHops = 120;

        private const int StartMarginQ8 = 5 * Band.DbQ8;

        /// <summary>Anything shorter is a click.</summary>
        private const int LeastLoudHops = 4;

        // A level that is held this long is a machine. Near the sound's peak it may be a vowel, and gets twice as long.
        private const int SteadyHops = 18;
        private const int NearPeakQ8 = 8 * Band.DbQ8;

        /// <summary>Two quick words at one level pass for clutter too, so only a sound that lasts this long is taken for it.</summary>
        private const int ClutterHops = 60;

        // A rise this far over a long opening is the word, and the opening was noise. Out of dead silence, as at the
        // first sample, any room is a sound, so a shorter opening is enough.
        private const int OpeningHops = 26;
        private const int FirstOpeningHops = 14;
        private const int RiseQ8 = 12 * Band.DbQ8;
        private const int RiseHops = 6;

        private readonly Band _low = new Band();
        private readonly Band _high = new Band();
        private readonly Clutter? _clutter;
        private readonly int[] _recentQ8 = new int[RiseHops];
        private readonly int _hopsPerLevel;
        private readonly int _pauseHops;
        private int _levels;
        private int _loudHops;
        private int _openingPeakQ8;

        /// <param name="hopsPerLevel">It is given the activity of one hop in this many.</param>
        public Endpointer(int hopsPerLevel, int pauseHops)
        {
            _hopsPerLevel = hopsPerLevel;
            _pauseHops = pauseHops;

            // Only a light model needs it. A full one scores all the audio, and version 1 was trained without it.
            _clutter = hopsPerLevel > 1 ? new Clutter() : null;
        }

        /// <summary>The open sound, or the last.</summary>
        public Sound Sound { get; } = new Sound();

        public bool IsOpen { get; private set; }

        /// <summary>The sound is open, and is more than a click.</summary>
        public bool HasSound => _loudHops >= LeastLoudHops;

        public int LevelQ8 => _low.LevelQ8 > _high.LevelQ8 ? _low.LevelQ8 : _high.LevelQ8;

        /// <summary>The highest level of the open sound, or of the last.</summary>
        public int PeakQ8 => _low.PeakQ8 > _high.PeakQ8 ? _low.PeakQ8 : _high.PeakQ8;

        public int FloorQ8 => (_low.FloorQ16 > _high.FloorQ16 ? _low.FloorQ16 : _high.FloorQ16) >> 8;

        /// <summary>Takes the activity of hop number <paramref name="hop"/>. True when a sound has just ended.</summary>
        public bool Push(long hop, int[] activity)
        {
            Band low = _low, high = _high;
            int lowOverQ8 = low.Measure(activity[HopMeter.LowBand]), highOverQ8 = high.Measure(activity[HopMeter.HighBand]);
            _clutter?.Follow(low, high);
            if (!IsOpen && lowOverQ8 <= StartMarginQ8 && highOverQ8 <= StartMarginQ8)
            {
                low.LearnNoise();
                high.LearnNoise();
                return false;
            }

            if (!IsOpen)
            {
                IsOpen = true;
                Sound.OpenedHop = hop;
                BeginWord(hop);
            }

            FindWordStart(hop);
            bool lowHolds = low.FollowSound(lowOverQ8), highHolds = high.FollowSound(highOverQ8);
            if (lowHolds || highHolds)
            {
                _loudHops += _hopsPerLevel;
                Sound.LastLoudHop = hop;
            }
            else
            {
                low.LearnNoise();
                high.LearnNoise();
            }

            if (hop - Sound.StartHop >= DeadlineHops)
            {
                low.AdoptAverage();
                high.AdoptAverage();
            }
            else if ((lowHolds || highHolds) && (!lowHolds || IsSteady(low)) && (!highHolds || IsSteady(high)))
            {
                low.AdoptSteadyLevel();
                high.AdoptSteadyLevel();
            }
            else if (hop - Sound.LastLoudHop < _pauseHops)
            {
                return false;
            }
            else
            {
                low.AdoptLevel();
                high.AdoptLevel();
            }

            return Close();
        }

        /// <summary>Ends the open sound now. True if it was more than a click.</summary>
        public bool Close()
        {
            bool hadSound = HasSound, isLong = Sound.LastLoudHop - Sound.OpenedHop >= ClutterHops;
            Sound.IsNoise = _low.PeakQ8 <= _low.CeilingQ8(isLong) + StartMarginQ8 && _high.PeakQ8 <= _high.CeilingQ8(isLong) + StartMarginQ8;
            Sound.PeakQ8 = PeakQ8;
            IsOpen = false;
            _loudHops = 0;
            return hadSound;
        }

        private bool IsSteady(Band band) => band.SteadyLevels * _hopsPerLevel >= (band.LevelQ8 < band.PeakQ8 - NearPeakQ8 ? SteadyHops : 2 * SteadyHops);

        private void BeginWord(long hop)
        {
            Sound.StartHop = hop;
            _levels = _openingPeakQ8 = 0;
            _low.BeginSound();
            _high.BeginSound();
        }

        /// <summary>The opening's peak lags, so that a rise is measured from before it began.</summary>
        private void FindWordStart(long hop)
        {
            int levelQ8 = LevelQ8, lag = RiseHops / _hopsPerLevel;
            if (levelQ8 > _openingPeakQ8 + RiseQ8 && _levels * _hopsPerLevel >= (FloorQ8 < Band.SilenceQ8 ? FirstOpeningHops : OpeningHops))
            {
                _low.AdoptOpening();
                _high.AdoptOpening();
                BeginWord(hop - RiseHops);
            }

            int slot = _levels % lag;
            if (_levels++ >= lag && _recentQ8[slot] > _openingPeakQ8)
            {
                _openingPeakQ8 = _recentQ8[slot];
            }

            _recentQ8[slot] = levelQ8;
        }
    }
}
