using System;

// MeterTests holds counts of exactly this code on nanoCLR. After a change, count it there again.
public static class Snippets
{
    public static int DotProduct()
    {
        short[] left = new short[256];
        byte[] right = new byte[256];
        int sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            left[i] = (short)(i * 37);
            right[i] = (byte)i;
            sum += left[i] * (sbyte)right[i];
        }

        return sum;
    }

    public static int Checksum()
    {
        int[] table = { 0, 0x1DB71064, 0x3B6E20C8, 0x26D930AC, 0x76DC4190, 0x6B6B51F4, 0x4DB26158, 0x5005713C };
        int crc = -1;
        for (int i = 0; i < 300; i++)
        {
            crc = table[(crc ^ i) & 7] ^ ((crc >> 3) & 0x1FFFFFFF);
        }

        return crc;
    }

    public static int LongArithmetic()
    {
        long[] cells = new long[16];
        long value = 12345;
        for (int i = 0; i < 200; i++)
        {
            value = ((value * 6364136223846793005L) + i) >> 7;
            cells[i & 15] += value % 1000;
            value = value < 0 ? -value / 3 : value;
        }

        return (int)cells[3];
    }

    public static int FieldsAndCalls()
    {
        var follower = new Follower();
        IFollower unknown = follower;
        for (int i = 0; i < 100; i++)
        {
            follower.Push((i * 7919) & 1023);
            if (follower.IsAbove(300))
            {
                unknown.Relax();
            }
        }

        return follower.Level;
    }

    public static int ManyLocals()
    {
        int sum = 0;
        for (int i = 0; i < 100; i++)
        {
            sum += Butterfly(i, sum & 255);
        }

        return sum;
    }

    public static int Branches()
    {
        int state = 0;
        for (int i = 0; i < 300; i++)
        {
            switch (i & 3)
            {
                case 0:
                    state++;
                    break;
                case 1:
                    state = state > 10 && i != 77 ? 0 : state;
                    break;
                case 2:
                    state += i >= 150 || state == 3 ? 2 : 1;
                    break;
            }
        }

        return state;
    }

    public static int LibraryCalls()
    {
        byte[] bytes = new byte[64];
        int sum = 0;
        for (int i = 0; i < 50; i++)
        {
            Array.Copy(bytes, 0, bytes, 8, 40);
            Array.Clear(bytes, 4, 4);
            bytes[0] = (byte)i;
            sum += BitConverter.ToInt32(bytes, 8) + BitConverter.ToInt16(bytes, 0);
        }

        return sum;
    }

    public static int Allocations()
    {
        object[] kept = new object[4];
        for (int i = 0; i < 40; i++)
        {
            kept[i & 1] = new Follower();
            kept[2] = new int[20];
        }

        return kept.Length;
    }

    public static int Structs()
    {
        var pair = new Pair { Low = 1, High = 2 };
        for (int i = 0; i < 40; i++)
        {
            pair.Low += Width(pair);
        }

        return pair.High;
    }

    private static int Width(Pair pair) => pair.High > pair.Low ? 1 : 0;

    private static int Butterfly(int a, int b)
    {
        int sum = a + b;
        int difference = a - b;
        int real = (sum * 181) >> 8;
        int imaginary = (difference * 181) >> 8;
        int first = real + imaginary + sum;
        int second = real - imaginary + difference;
        return Larger(first * first, second * second);
    }

    private static int Larger(int a, int b) => a > b ? a : b;

    private interface IFollower
    {
        void Relax();
    }

    private struct Pair
    {
        public int Low;
        public int High;
    }

    private sealed class Follower : IFollower
    {
        private int _peak;
        private long _pushes;

        public int Level { get; private set; }

        public void Push(int value)
        {
            _pushes++;
            Level += (value - Level) >> 2;
            _peak = Larger(_peak, Level);
        }

        public bool IsAbove(int floor) => _pushes > 3 && Level > floor;

        public void Relax() => _peak -= _peak >> 4;
    }
}
