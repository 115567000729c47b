using System.Runtime.InteropServices;

namespace Tailcut.Processes.Smt;

/// <summary>
/// The orders in which a script means the same. A block is a run of assertions, declarations and definitions. Within
/// it, the assertions that are free to move go to the end in a random order, and all else keeps its order. So a script
/// also keeps its errors: an assertion that uses a name too early is not moved behind the declaration.
/// </summary>
internal sealed class AssertionOrder
{
    private readonly List<SmtCommand> _ordered = [];
    private readonly List<Range> _movable = [];

    public AssertionOrder(List<SmtCommand> commands)
    {
        ReadOnlySpan<SmtCommand> all = CollectionsMarshal.AsSpan(commands);
        _ordered.Capacity = all.Length;
        for (int start = 0, end = 0; end <= all.Length; end++)
        {
            if (end == all.Length || !IsInBlock(all[end].Kind))
            {
                AddBlock(all[start..end]);
                _ordered.AddRange(all[end..Math.Min(end + 1, all.Length)]);
                start = end + 1;
            }
        }
    }

    public SmtCommand[] Shuffled(SeededRandom random)
    {
        SmtCommand[] order = [.. _ordered];
        _movable.ForEach(assertions => random.Shuffle(order.AsSpan(assertions)));
        return order;
    }

    private static bool IsInBlock(CommandKind kind) =>
        kind is CommandKind.Assert or CommandKind.Function or CommandKind.Sort or CommandKind.Info;

    /// <summary>For each name that the block introduces, the last command that does so.</summary>
    private static Dictionary<ulong, int> FindDeclarations(ReadOnlySpan<SmtCommand> block)
    {
        Dictionary<ulong, int> declaredAt = [];
        for (int at = 0; at < block.Length; at++)
        {
            if (block[at].Kind is CommandKind.Function or CommandKind.Sort)
            {
                declaredAt[SmtTokens.Identity(block[at].Argument(0))] = at;
            }

            ReadOnlySpan<byte> text = block[at].Text.Span;
            var tokens = new SmtTokens(text.IndexOf(":named"u8) < 0 ? [] : text);
            for (ReadOnlySpan<byte> word; !(word = tokens.NextWord()).IsEmpty;)
            {
                if (word.SequenceEqual(":named"u8))
                {
                    declaredAt[SmtTokens.Identity(tokens.NextWord())] = at;
                }
            }
        }

        return declaredAt;
    }

    /// <summary>A command stays if it mentions a name that comes later, or gives one that another mentions.</summary>
    private static bool[] FindFixed(ReadOnlySpan<SmtCommand> block)
    {
        Dictionary<ulong, int> declaredAt = FindDeclarations(block);
        bool[] isFixed = new bool[block.Length];
        for (int at = 0; at < block.Length; at++)
        {
            isFixed[at] |= block[at].Kind != CommandKind.Assert;
            var tokens = new SmtTokens(declaredAt.Count > 0 ? block[at].Text.Span : []);
            for (ReadOnlySpan<byte> word; !(word = tokens.NextWord()).IsEmpty;)
            {
                // A quantifier's label is no use of a name, though verifiers often give it an assertion's.
                if (word.SequenceEqual(":qid"u8))
                {
                    tokens.Next();
                }
                else if (declaredAt.TryGetValue(SmtTokens.Identity(word), out int declared) && declared != at)
                {
                    isFixed[declared] = true;
                    isFixed[at] |= declared > at;
                }
            }
        }

        return isFixed;
    }

    private void AddBlock(ReadOnlySpan<SmtCommand> block)
    {
        bool[] isFixed = block.IsEmpty ? [] : FindFixed(block);
        List<SmtCommand> movable = [];
        for (int at = 0; at < block.Length; at++)
        {
            (isFixed[at] ? _ordered : movable).Add(block[at]);
        }

        if (movable.Count > 1)
        {
            _movable.Add(_ordered.Count..(_ordered.Count + movable.Count));
        }

        _ordered.AddRange(movable);
    }
}
