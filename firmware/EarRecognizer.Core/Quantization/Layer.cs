using System;

namespace EarRecognizer.Core
{
    /// <summary>
    /// One causal convolution. Before its first input, that input is taken to repeat.
    /// </summary>
    /// <remarks>
    /// Values stay within ±(2^14 − 1), weights have 8 bits, a sum has at most 512 terms and a bias is
    /// within ±2^29, so no model can overflow 32 bits. Shifts round down; the biases allow for that.
    /// A call is dear in the interpreter, so <see cref="Limit"/> is called only for a value that needs it.
    /// </remarks>
    internal sealed class Layer
    {
        private const int TapsPerPass = 3;

        /// <summary>Half the limit. One test finds the values within it, which are nearly all.</summary>
        private const int NearLimit = 1 << 13;

        private readonly LayerLayout _layout;
        private readonly IMatrix _matrix;
        private readonly IChannels? _channels;
        private readonly short[][] _taps;
        private readonly byte[] _shifts;

        /// <summary>A separable layer's filters, by tap and channel, padded with zeros to whole passes.</summary>
        private readonly short[][] _filtersQ7;

        /// <summary>The latest inputs, in a ring.</summary>
        private readonly short[][] _history;
        private readonly int _span;

        /// <summary>One dilation back, as a step forward round the ring.</summary>
        private readonly int _stepBack;
        private readonly short[] _columns;
        private readonly int[] _sums;
        private readonly short[] _output;
        private readonly short[] _zeros;
        private int _newest;

        public Layer(byte[] modelBytes, LayerLayout layout, IMatrixFactory matrices)
        {
            _layout = layout;
            _matrix = matrices.Create(modelBytes, layout.Matrix);
            _channels = matrices.ChannelsOf(layout);
            _taps = new short[layout.Taps][];
            _shifts = new byte[layout.Outputs];
            Array.Copy(modelBytes, layout.ShiftsAt, _shifts, 0, layout.Outputs);
            int paddedTaps = (layout.Taps + TapsPerPass - 1) / TapsPerPass * TapsPerPass;
            _filtersQ7 = Frames(layout.IsSeparable ? paddedTaps : 0, layout.Inputs);
            for (int tap = 0; layout.IsSeparable && tap < layout.Taps; tap++)
            {
                for (int channel = 0; channel < layout.Inputs; channel++)
                {
                    _filtersQ7[tap][channel] = (sbyte)modelBytes[layout.FiltersAt + (channel * layout.Taps) + tap];
                }
            }

            _history = Frames(layout.SpanFrames, layout.Inputs);
            _span = layout.SpanFrames;
            _stepBack = _span - (layout.Dilation % _span);
            _columns = new short[layout.Matrix.Columns];
            _sums = new int[layout.Outputs > layout.Inputs ? layout.Outputs : layout.Inputs];
            _output = new short[layout.Outputs];
            _zeros = new short[layout.Outputs];
        }

        public static short Limit(int value) =>
            (short)(value > Model.MaxValue ? Model.MaxValue : value < -Model.MaxValue ? -Model.MaxValue : value);

        /// <summary>Keeps an input for the taps.</summary>
        public void Remember(short[] input, bool isFirst)
        {
            short[][] history = _history;
            int span = history.Length;
            for (int left = isFirst ? span : 1; left != 0; left--)
            {
                Array.Copy(input, 0, history[_newest = (_newest + 1) % span], 0, input.Length);
            }
        }

        /// <summary>The outputs for the input that was remembered last. Tap 0 is that one, and tap k lies k dilations back.</summary>
        public short[] Apply()
        {
            if (_channels != null)
            {
                return ApplyOnHost(_channels);
            }

            if (_layout.IsSeparable)
            {
                FilterEachChannel();
            }
            else
            {
                StackTaps();
            }

            _matrix.Multiply(_columns, 0, _sums);
            Finish(_history[_newest]);
            return _output;
        }

        private static short[][] Frames(int count, int channels)
        {
            var frames = new short[count][];
            for (int i = 0; i < count; i++)
            {
                frames[i] = new short[channels];
            }

            return frames;
        }

        private short[] Tap(int tap) => _history[(_newest + (tap * _stepBack)) % _span];

        private short[] ApplyOnHost(IChannels channels)
        {
            if (_layout.IsSeparable)
            {
                for (int tap = 0; tap < _taps.Length; tap++)
                {
                    _taps[tap] = Tap(tap);
                }

                channels.Filter(_taps, _filtersQ7, _columns);
            }
            else
            {
                StackTaps();
            }

            _matrix.Multiply(_columns, 0, _sums);
            channels.Finish(_sums, _layout.Rectifies ? 0 : int.MinValue, _shifts, _layout.AddsInput ? _history[_newest] : _zeros, _output);
            return _output;
        }

        private void StackTaps()
        {
            for (int tap = 0, taps = _layout.Taps, inputs = _layout.Inputs; tap < taps; tap++)
            {
                Array.Copy(Tap(tap), 0, _columns, tap * inputs, inputs);
            }
        }

        /// <summary>A pass over the channels costs the interpreter more than a tap does, so each pass takes three.</summary>
        private void FilterEachChannel()
        {
            short[] columns = _columns;
            int[] sumsQ7 = _sums;
            short[][] filtersQ7 = _filtersQ7;
            for (int tap = 0, last = filtersQ7.Length - TapsPerPass; tap <= last; tap += TapsPerPass)
            {
                short[] x0 = Tap(tap), x1 = Tap(tap + 1), x2 = Tap(tap + 2), w0 = filtersQ7[tap], w1 = filtersQ7[tap + 1], w2 = filtersQ7[tap + 2];
                if (last == 0)
                {
                    FilterInOnePass(x0, x1, x2, w0, w1, w2);
                    return;
                }

                bool hasSums = tap != 0, leavesSums = tap != last;
                for (int i = columns.Length; i-- != 0;)
                {
                    int sumQ7 = (hasSums ? sumsQ7[i] : 0) + (x0[i] * w0[i]) + (x1[i] * w1[i]) + (x2[i] * w2[i]);
                    if (leavesSums)
                    {
                        sumsQ7[i] = sumQ7;
                        continue;
                    }

                    int value = sumQ7 >> 7;
                    columns[i] = ((value + NearLimit) >> 14) == 0 ? (short)value : Limit(value);
                }
            }
        }

        private void FilterInOnePass(short[] x0, short[] x1, short[] x2, short[] w0, short[] w1, short[] w2)
        {
            short[] columns = _columns;
            for (int i = columns.Length, value; i-- != 0;)
            {
                columns[i] = (((value = ((x0[i] * w0[i]) + (x1[i] * w1[i]) + (x2[i] * w2[i])) >> 7) + NearLimit) >> 14) == 0 ? (short)value : Limit(value);
            }
        }

        /// <summary>Rectifies and shifts the sums, and adds the input.</summary>
        private void Finish(short[] input)
        {
            int i = _output.Length, value;
            int[] sums = _sums;
            short[] output = _output;
            byte[] shifts = _shifts;
            int leastSum = _layout.Rectifies ? 0 : int.MinValue;

            // A rectified sum then needs no work at all.
            Array.Copy(_layout.AddsInput ? input : _zeros, 0, output, 0, i);
            while (i-- != 0)
            {
                if ((value = sums[i]) >= leastSum)
                {
                    output[i] = (((value = (value >> shifts[i]) + output[i]) + NearLimit) >> 14) == 0 ? (short)value : Limit(value);
                }
            }
        }
    }
}
