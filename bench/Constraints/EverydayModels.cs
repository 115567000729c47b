using Google.OrTools.Sat;
using Tailcut.Solvers.Constraints;
using IntVar = Tailcut.Solvers.Constraints.IntVar;
using Term = (long Weight, int Var);

namespace Tailcut.Bench.Constraints;

/// <summary>Random everyday problems, each stated as a user of either solver would. All are minimised.</summary>
internal static class EverydayModels
{
    /// <summary>Items whose values follow their weights. The cost is the negated value.</summary>
    public static TwinModel Knapsack(int items, SeededRandom random)
    {
        var model = new TwinModel();
        Term[] weights = [.. Enumerable.Range(0, items).Select(_ => (10L + random.Next(90), model.Add()))];
        model.AtMost(weights.Sum(it => it.Weight) / 2, weights);
        model.Minimize([.. weights.Select(it => (-it.Weight - random.Next(30), it.Var))]);
        return model;
    }

    /// <summary>
    /// Three shifts a day must be covered, with rest after a night and at most five days in a row. Refused requests,
    /// lone days on or off, and uneven loads are penalised.
    /// </summary>
    public static TwinModel Roster(int nurses, int days, SeededRandom random)
    {
        var model = new TwinModel();
        int[][][] works = Many(nurses, _ => Many(days, _ => Many(3, _ => model.Add())));
        int[] needed = [nurses / 4, nurses / 4, nurses / 6];
        List<Term> penalties = [];
        int Penalty(int weight, int most = 1)
        {
            penalties.Add((weight, model.Add(most)));
            return penalties[^1].Var;
        }

        for (int slot = 0; slot < 3 * days; slot++)
        {
            model.AtMost(-needed[slot % 3], [.. works.Select(nurse => (-1L, nurse[slot / 3][slot % 3]))]);
        }

        foreach (int[][] nurse in works)
        {
            Term[] Days(int first, int count, long weight) =>
                [.. nurse.Skip(first).Take(count).SelectMany(day => day).Select(shift => (weight, shift))];
            for (int day = 0; day < days; day++)
            {
                model.AtMost(1, Days(day, 1, 1));
                model.AtMost(5, Days(day, 6, 1));
                penalties.AddRange(random.Next(3) == 0 ? Days(day, 1, 1 + random.Next(4)) : []);
                if (day + 1 < days)
                {
                    model.AtMost(1, (1, nurse[day][2]), (1, nurse[day + 1][0]), (1, nurse[day + 1][1]));
                    model.AtMost(1, (1, nurse[day][1]), (1, nurse[day + 1][0]), (-1, Penalty(1)));
                }

                foreach (int sign in day > 0 && day + 1 < days ? [1, -1] : (int[])[])
                {
                    model.AtMost(
                        sign > 0 ? 0 : 1,
                        [.. Days(day, 1, sign), .. Days(day - 1, 1, -sign), .. Days(day + 1, 1, -sign),
                            (-1, Penalty(2))]);
                }
            }

            int fair = needed.Sum() * days / nurses;
            model.AtMost(fair + 1, [.. Days(0, days, 1), (-1, Penalty(3, days))]);
            model.AtMost(-fair, [.. Days(0, days, -1), (-1, Penalty(3, days))]);
        }

        model.Minimize([.. penalties]);
        return model;
    }

    /// <summary>Vehicles of one capacity serve customers from a depot, by the shortest routes in all.</summary>
    public static TwinModel Routing(int customers, int vehicles, SeededRandom random)
    {
        (int X, int Y)[] places =
            Many(customers + 1, place => place == 0 ? (50, 50) : (random.Next(100), random.Next(100)));
        int[] demands = Many(customers + 1, place => place == 0 ? 0 : 1 + random.Next(9));
        int capacity = (int)(1.15 * demands.Sum() / vehicles);
        int[][] distances = Many(customers + 1, from => Many(customers + 1, to =>
            (int)Math.Round(double.Hypot(places[from].X - places[to].X, places[from].Y - places[to].Y))));
        var model = new TwinModel();
        StateBySuccessors(model.Own, distances, demands, vehicles, capacity);
        StateByArcs(model.Peer, distances, demands, vehicles, capacity);
        return model;
    }

    private static T[] Many<T>(int count, Func<int, T> make) => [.. Enumerable.Range(0, count).Select(make)];

    // The first stops are copies of the depot, one for each vehicle.
    private static void StateBySuccessors(Model model, int[][] distances, int[] demands, int vehicles, int capacity)
    {
        int[] placeOf = Many(demands.Length - 1 + vehicles, stop => Math.Max(0, stop - vehicles + 1));
        IntVar[] next = Many(placeOf.Length, _ => model.NewInt(0, placeOf.Length - 1));
        IntVar[] load =
            Many(placeOf.Length, stop => model.NewInt(demands[placeOf[stop]], stop < vehicles ? 0 : capacity));
        model.Circuit(next);
        for (int from = 0; from < next.Length; from++)
        {
            for (int to = vehicles; to < next.Length; to++)
            {
                model.Require(load[to] >= load[from] + demands[placeOf[to]], when: next[from] == to);
            }
        }

        model.Minimize(IntExpr.Sum(next.Select(
            (stop, from) => model.Element(placeOf.Select(to => distances[placeOf[from]][to]), stop))));
    }

    private static void StateByArcs(CpModel model, int[][] distances, int[] demands, int vehicles, int capacity)
    {
        MultipleCircuitConstraint routes = model.AddMultipleCircuit();
        var load = Many(demands.Length, place => model.NewIntVar(demands[place], capacity, ""));
        (LinearExprBuilder length, LinearExprBuilder departures) = (LinearExpr.NewBuilder(), LinearExpr.NewBuilder());
        for (int from = 0; from < demands.Length; from++)
        {
            foreach (int to in Enumerable.Range(0, demands.Length).Where(to => to != from))
            {
                var arc = model.NewBoolVar("");
                routes.AddArc(from, to, arc);
                length.AddTerm(arc, distances[from][to]);
                departures.AddTerm(arc, from == 0 ? 1 : 0);
                if (from > 0 && to > 0)
                {
                    model.Add(load[to] >= load[from] + demands[to]).OnlyEnforceIf(arc);
                }
            }
        }

        model.Add(departures <= vehicles);
        model.Minimize(length);
    }
}
