using EarRecognizer.Common;
using EarRecognizer.Link;

namespace EarRecognizer.BoardClient;

/// <summary>Moves many bytes in pieces. Several are under way at once, so that the line stays full, and they shrink on a bad line.</summary>
internal sealed class BulkTransfer(LinkChannel channel)
{
    // With their frames' own bytes, these stay within half of the board's receive buffer.
    private const int WindowBytes = 1500;
    private const int WindowPieces = 24;

    // The board's loop waits while a frame goes out. With its ten bytes of frame, this many need only one refill of the UART's FIFO.
    private const int DownloadPiece = 236;
    private const int LeastPiece = 32;
    private const int PieceGrowth = 4;

    // A take or a description is far smaller.
    private const int MaxDownloadBytes = 1 << 20;

    private static readonly TimeSpan LostAfter = 2 * LinkChannel.ResendAfter;

    private int _pieceBytes = PcLink.MaxPiece;

    public void Upload(byte[] bytes, Action<int>? progress, CancellationToken cancel) => Move(
        bytes.Length,
        PcLink.MaxPiece,
        piece => channel.Send(MessageType.Upload, fields =>
        {
            fields.I32(piece.Offset);
            fields.Bytes(bytes, piece.Offset, piece.Count);
        }),
        (_, _) => true,
        progress,
        cancel);

    public byte[] Download(int length, CancellationToken cancel, Action<int>? progress = null)
    {
        byte[] bytes = length is >= 0 and <= MaxDownloadBytes
            ? new byte[length]
            : throw new NoBoardException($"The board on {channel.Port.Name} offers {length} bytes, which no EarRecognizer firmware would. Deploy the firmware again.");
        Move(
            length,
            DownloadPiece,
            piece => channel.Send(MessageType.Download, fields =>
            {
                fields.I32(piece.Offset);
                fields.U8(piece.Count);
            }),
            (piece, payload) => payload.Length == piece.Count && payload.AsSpan().TryCopyTo(bytes.AsSpan(piece.Offset)),
            progress,
            cancel);
        return bytes;
    }

    private void Move(int length, int mostPiece, Func<Piece, int> send, Func<Piece, byte[], bool> accept, Action<int>? progress, CancellationToken cancel)
    {
        var toSend = new Stack<Piece>([new Piece(0, length)]);
        var underWay = new List<(int Id, Piece Piece)>();
        TimeSpan progressAt = channel.Port.Now;
        for (int done = 0; done < length;)
        {
            while (toSend.Count > 0 && underWay.Count < WindowPieces && underWay.Sum(sent => sent.Piece.Count) + _pieceBytes <= WindowBytes)
            {
                Piece piece = Split(toSend, Math.Min(_pieceBytes, mostPiece));
                underWay.Add((send(piece), piece));
            }

            Frame? answer = channel.NextAnswer(channel.Port.Now + LostAfter, cancel);
            int index = underWay.FindIndex(sent => sent.Id == answer?.Id);

            // The line keeps its order, so whatever was sent before an answered piece is lost.
            int lost = answer is null ? underWay.Count : Math.Max(index, 0);
            if (index >= 0)
            {
                Piece piece = underWay[index].Piece;
                if (LinkChannel.Checked(answer!).Type == MessageType.Done && accept(piece, answer!.Payload))
                {
                    underWay.RemoveAt(index);
                    progressAt = channel.Port.Now;
                    _pieceBytes = Math.Min(_pieceBytes + PieceGrowth, PcLink.MaxPiece);
                    done += piece.Count;
                    progress?.Invoke(done);
                }
            }

            foreach (var (_, piece) in underWay.Take(lost))
            {
                toSend.Push(piece);
                channel.Resends++;
                _pieceBytes = Math.Max(_pieceBytes * 3 / 4, LeastPiece);
            }

            underWay.RemoveRange(0, lost);
            channel.CheckPatience(progressAt);
        }
    }

    private static Piece Split(Stack<Piece> toSend, int most)
    {
        Piece whole = toSend.Pop();
        if (whole.Count <= most)
        {
            return whole;
        }

        toSend.Push(new Piece(whole.Offset + most, whole.Count - most));
        return whole with { Count = most };
    }

    private readonly record struct Piece(int Offset, int Count);
}
