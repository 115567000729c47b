using System.Buffers.Text;

namespace Tailcut.Solvers.Sat.Cdcl;

/// <summary>
/// One worker's steps of a DRAT proof (Wetzler, Heule and Hunt 2014). Each follows by unit propagation, or defines a
/// new variable.
/// </summary>
/// <param name="file">Where they go.</param>
/// <param name="names">See <see cref="Renumbering.Names"/>.</param>
/// <param name="isShared">Whether other workers write to the same proof.</param>
internal sealed class ProofLog(ProofFile file, int[]? names, bool isShared)
{
    private const int FlushBytes = 1 << 16;
    private const int MaxLiteralBytes = 12;

    private byte[] _buffer = [];
    private int _length;

    public bool IsShared => isShared;

    public void Add(ReadOnlySpan<Lit> lits)
    {
        Write(lits, isDeletion: false);
        if (lits.IsEmpty)
        {
            Flush(completes: true);
        }
    }

    public void Delete(ReadOnlySpan<Lit> lits) => Write(lits, isDeletion: true);

    public void Flush(bool completes = false)
    {
        int length = _length;
        _length = 0;
        file.Append(_buffer.AsSpan(0, length), completes);
    }

    // The variables that the proof defines come after the formula's.
    private Lit AsGiven(Lit lit) => names is null
        ? lit
        : Lit.Of(lit.Var < names.Length ? names[lit.Var] - 1 : names[^1] + lit.Var - names.Length, lit.Sign);

    private int WriteText(Span<byte> line, ReadOnlySpan<Lit> lits, bool isDeletion)
    {
        "d "u8.CopyTo(line);
        int length = isDeletion ? 2 : 0;
        foreach (Lit lit in lits)
        {
            Utf8Formatter.TryFormat(AsGiven(lit).ToDimacs(), line[length..], out int digits);
            length += digits;
            line[length++] = (byte)' ';
        }

        "0\n"u8.CopyTo(line[length..]);
        return length + 2;
    }

    // A literal is twice its DIMACS variable, plus 1 if negative, in groups of seven bits with the lowest first.
    private int WriteBinary(Span<byte> line, ReadOnlySpan<Lit> lits, bool isDeletion)
    {
        int length = 0;
        line[length++] = (byte)(isDeletion ? 'd' : 'a');
        foreach (Lit lit in lits)
        {
            int rest = AsGiven(lit).Code + 2;
            for (; rest > 0x7F; rest >>= 7)
            {
                line[length++] = (byte)(rest | 0x80);
            }

            line[length++] = (byte)rest;
        }

        line[length++] = 0;
        return length;
    }

    public void Write(ReadOnlySpan<Lit> lits, bool isDeletion)
    {
        if (_length >= FlushBytes)
        {
            Flush();
        }

        int needed = checked(_length + MaxLiteralBytes * (lits.Length + 1));
        if (needed > _buffer.Length)
        {
            Array.Resize(ref _buffer, Math.Max(needed, Math.Min(2 * _buffer.Length, 2 * FlushBytes)));
        }

        Span<byte> line = _buffer.AsSpan(_length);
        _length += file.Format == ProofFormat.Text
            ? WriteText(line, lits, isDeletion)
            : WriteBinary(line, lits, isDeletion);
    }
}
