namespace EarRecognizer.Core
{
    /// <summary>The level of one band against its noise floor. Levels are log2 of an amplitude: 256 is 6 dB.</summary>
    /// <remarks>Its figures are fields because a property costs the interpreter three times as much, on every hop.</remarks>
    internal sealed class Band
    {
        /// <summary>One decibel.</summary>
        public const int DbQ8 = 42;

        /// <summary>A floor under this has heard nothing but the last bit.</summary>
        public const int SilenceQ8 = 8 << 8;

        /// <summary>Added to two hops' activity so that the last bit of a quiet input starts nothing.</summary>
        private const int Dither = 160;

        private const int HoldMarginQ8 = 2 * DbQ8;
        private const int RangeUnderPeakQ8 = 26 * DbQ8;
        private const int SteadyToleranceQ8 = 3 * DbQ8;
        private const int MaxSwingQ16 = (4 * DbQ8) << 8;
        private const int SuddenFallQ16 = (8 * DbQ8) << 8;
        private const int AveragedLevels = 32;
        private const int OpeningLevels = 4;

        internal int LevelQ8;
        internal int FloorQ16 = FixedLog.Log2Q8(Dither) << 8;

        /// <summary>The level of the <see cref="Clutter"/>, or 0.</summary>
        internal int ClutterQ8;

        /// <summary>The highest level of the open sound.</summary>
        internal int PeakQ8;

        /// <summary>How many levels in a row have stayed near their mean.</summary>
        internal int SteadyLevels;

        private int _lastActivity;
        private int _swingQ16;
        private int _steadySumQ8;
        private int _levels;
        private int _openingQ8;
        private int _averageQ8;
        private int _spreadQ8;

        /// <summary>The top of the noise, and perhaps of the clutter. It rises with the noise's swing, so that babble does not hold the endpointer open.</summary>
        public int CeilingQ8(bool withClutter)
        {
            int swungQ8 = (FloorQ16 + (_swingQ16 * 2)) >> 8;
            return withClutter && ClutterQ8 > swungQ8 ? ClutterQ8 : swungQ8;
        }

        /// <summary>Returns how far the new level stands over <see cref="CeilingQ8"/> with the clutter, which is written out to save a call.</summary>
        public int Measure(int activity)
        {
            int levelQ8 = LevelQ8 = FixedLog.Log2Q8(activity + _lastActivity + Dither), swungQ8 = (FloorQ16 + (_swingQ16 * 2)) >> 8;
            _lastActivity = activity;
            return levelQ8 - (swungQ8 > ClutterQ8 ? swungQ8 : ClutterQ8);
        }

        /// <summary>Follows the noise: down quickly, up slowly.</summary>
        public void LearnNoise()
        {
            int errorQ16 = (LevelQ8 << 8) - FloorQ16;
            if (errorQ16 < -SuddenFallQ16)
            {
                FloorQ16 += errorQ16 >> 1;
                return;
            }

            FloorQ16 += errorQ16 >> (errorQ16 < 0 ? 4 : 5);
            int distanceQ16 = errorQ16 < 0 ? -errorQ16 : errorQ16;
            _swingQ16 += ((distanceQ16 < MaxSwingQ16 ? distanceQ16 : MaxSwingQ16) - _swingQ16) >> 6;
        }

        public void BeginSound() => PeakQ8 = SteadyLevels = _levels = 0;

        /// <summary>True if the sound goes on in this band.</summary>
        public bool FollowSound(int overNoiseQ8)
        {
            int levelQ8 = LevelQ8;
            if (levelQ8 > PeakQ8)
            {
                PeakQ8 = levelQ8;
            }

            int distanceQ8 = SteadyLevels == 0 ? int.MaxValue : levelQ8 - (_steadySumQ8 / SteadyLevels);
            if (distanceQ8 > SteadyToleranceQ8 || distanceQ8 < -SteadyToleranceQ8)
            {
                SteadyLevels = _steadySumQ8 = 0;
            }

            SteadyLevels++;
            _steadySumQ8 += levelQ8;

            // The first level spans the quiet before the sound too, so the second replaces it.
            int weight = ++_levels < 3 ? 1 : _levels < AveragedLevels ? _levels - 1 : AveragedLevels;
            distanceQ8 = levelQ8 - (_averageQ8 += (levelQ8 - _averageQ8) / weight);
            _spreadQ8 += ((distanceQ8 < 0 ? -distanceQ8 : distanceQ8) - _spreadQ8) / weight;
            _openingQ8 = _levels <= OpeningLevels ? _averageQ8 : _openingQ8;
            return overNoiseQ8 > HoldMarginQ8 && levelQ8 > PeakQ8 - RangeUnderPeakQ8;
        }

        /// <summary>What is left at the end of a pause is the noise.</summary>
        public void AdoptLevel() => RaiseFloor(LevelQ8 - HoldMarginQ8);

        /// <summary>The sound's first levels were the noise.</summary>
        public void AdoptOpening() => RaiseFloor(_openingQ8);

        /// <summary>The steady level is the noise.</summary>
        public void AdoptSteadyLevel() => RaiseFloor(_steadySumQ8 / SteadyLevels);

        /// <summary>What was taken for a sound is the noise, with its swing.</summary>
        public void AdoptAverage()
        {
            RaiseFloor(_averageQ8);
            _swingQ16 = _spreadQ8 << 8 < MaxSwingQ16 ? _spreadQ8 << 8 : MaxSwingQ16;
        }

        private void RaiseFloor(int levelQ8)
        {
            if (levelQ8 << 8 > FloorQ16)
            {
                FloorQ16 = levelQ8 << 8;
            }
        }
    }
}
