namespace Tailcut;

/// <summary>An instance's state under Lemma 3's estimate, from one <see cref="Trace"/> for each solver.</summary>
internal sealed class TraceState(Trace[] traces, CostModel costModel) : InstanceState(costModel)
{
    // All copies share this cache, so they must all be asked about the same list of moves.
    private readonly List<int> _moveStretches = [];
    private Profile[] _profiles = Array.ConvertAll(traces, trace => new Profile(trace, []));

    public override double Take(Block block)
    {
        (Move move, long runs) = block;
        double cost = 0;
        if (move.Cutoff < traces[move.Solver].FirstSuccess)
        {
            cost = Unsolved * Math.Clamp(runs * (move.Cutoff + CostModel.Overhead), 0, Math.Max(0, Left));
            Skip(block);
            return cost;
        }

        for (; runs > 0 && !IsSettled; runs--)
        {
            double start = Math.Min(CostModel.Overhead, Left);
            double area = _profiles[move.Solver].Area(Math.Min(move.Cutoff, Left - start));
            cost += Unsolved * start + OthersThan(move.Solver) * area;
            Skip(new Block(move, 1));
        }

        return cost;
    }

    public override void Skip(Block block)
    {
        (Move move, long runs) = block;
        Clock += runs * (move.Cutoff + CostModel.Overhead);
        if (move.Cutoff >= traces[move.Solver].FirstSuccess)
        {
            _profiles = [.. _profiles];
            _profiles[move.Solver] = _profiles[move.Solver].With(traces[move.Solver].StretchOf(move.Cutoff), runs);
            Unsolved = OthersThan(-1);
        }
    }

    public override void AddGains(Move[] moves, Span<double> gains)
    {
        if (_moveStretches.Count == 0)
        {
            _moveStretches.AddRange(moves.Select(move => traces[move.Solver].StretchOf(move.Cutoff)));
        }

        for (int i = 0; i < moves.Length;)
        {
            int solver = moves[i].Solver, place = 0;
            double others = OthersThan(solver);
            for (; i < moves.Length && moves[i].Solver == solver; i++)
            {
                gains[i] += Unsolved - others * _profiles[solver].UnsolvedWith(_moveStretches[i], ref place);
            }
        }
    }

    public override InstanceState Copy() => (InstanceState)MemberwiseClone();

    private double OthersThan(int solver)
    {
        double unsolved = 1;
        for (int other = 0; other < _profiles.Length; other++)
        {
            unsolved *= other == solver ? 1 : _profiles[other].Unsolved;
        }

        return unsolved;
    }

    /// <summary>One solver's runs so far, in groups of rising length. Never changed.</summary>
    private sealed class Profile
    {
        private readonly Trace _trace;
        private readonly (int Stretch, long Runs)[] _groups;

        // For one more run, put just below group g: how many runs are longer, and the product of all other factors.
        private readonly (long Longer, double Others)[] _places;

        public Profile(Trace trace, (int Stretch, long Runs)[] groups)
        {
            (_trace, _groups) = (trace, groups);
            _places = new (long, double)[groups.Length + 1];
            _places[^1] = (0, 1);
            for (int g = groups.Length - 1; g >= 0; g--)
            {
                (long longer, double product) = _places[g + 1];
                _places[g] =
                    (longer + groups[g].Runs, product * trace.Factors(groups[g].Stretch, longer, groups[g].Runs));
            }

            Unsolved = _places[0].Others;
            double shorter = 1;
            for (int g = 0; g < groups.Length; g++)
            {
                shorter *= trace.Factors(groups[g].Stretch, _places[g + 1].Longer + 1, groups[g].Runs);
                _places[g + 1].Others *= shorter;
            }
        }

        public double Unsolved { get; }

        public Profile With(int stretch, long runs)
        {
            int place = PlaceOf(stretch, 0);
            bool isThere = place < _groups.Length && _groups[place].Stretch == stretch;
            (int, long) group = (stretch, runs + (isThere ? _groups[place].Runs : 0));
            int next = isThere ? place + 1 : place;
            return new Profile(_trace, [.. _groups.AsSpan(0, place), group, .. _groups.AsSpan(next)]);
        }

        /// <summary>The estimate after one more run. The place only moves up, so ask in rising order.</summary>
        public double UnsolvedWith(int stretch, ref int place)
        {
            place = PlaceOf(stretch, place);
            return _places[place].Others * _trace.Factors(stretch, _places[place].Longer, 1);
        }

        /// <summary>The integral of that estimate, as the run grows to this length.</summary>
        public double Area(double length)
        {
            double area = 0;
            for (int stretch = 0, place = 0; _trace.StartOf(stretch) < length; stretch++)
            {
                double width = Math.Min(length, _trace.StartOf(stretch + 1)) - _trace.StartOf(stretch);
                area += UnsolvedWith(stretch, ref place) * width;
            }

            return area;
        }

        private int PlaceOf(int stretch, int place)
        {
            while (place < _groups.Length && _groups[place].Stretch < stretch)
            {
                place++;
            }

            return place;
        }
    }
}
