namespace Tailcut.Watching;

/// <summary>Gives a run's answer to the question at a node in the tree.</summary>
internal interface IAnswers
{
    float To(int node);
}

/// <summary>Takes one job's runs down the tree as their reports come in, and moves their cutoff to match.</summary>
/// <param name="tree">The questions.</param>
/// <param name="featureAt">By node: where the feature that it asks about stands in a report.</param>
/// <param name="features">How many values a report has.</param>
internal sealed class RuleWatcher(RuleTree tree, int[] featureAt, int features) : IRunWatcher, IAnswers
{
    private readonly Summarizer _summarizer = new(features);
    private readonly float[] _answers = new float[tree.Count];
    private readonly int[] _questions = [.. tree.Questions.OrderBy(node => tree[node].Summary.Checkpoint)];
    private double[] _cutoffs = [];
    private int _answered;

    public RuleTree Tree => tree;

    /// <summary>Where the run is.</summary>
    public int Node { get; private set; }

    public bool IsWatching => !tree[Node].IsLeaf;

    public double Cutoff { get; private set; }

    public void Start(double[] cutoffs)
    {
        _summarizer.Reset();
        (_cutoffs, _answered, Node, Cutoff) = (cutoffs, 0, 0, cutoffs[0]);
    }

    public bool ShouldCut(double cost, ReadOnlySpan<double> values)
    {
        if (IsWatching)
        {
            _summarizer.Add(cost, values);
            NoteAnswers();
            if (_summarizer.Reports == tree[Node].Checkpoint)
            {
                Pass(cost, this);
            }
        }

        return cost >= Cutoff;
    }

    /// <summary>The run has reached the checkpoint that it was waiting for, at this cost.</summary>
    public void Pass(double cost, IAnswers answers)
    {
        do
        {
            Node = tree.Follow(Node, answers.To(Node));
        }
        while (!tree[Node].Holds);

        Cutoff = cost + _cutoffs[Node];
    }

    public float To(int node) => _answers[node];

    // A question may be about an earlier checkpoint than the one at which it is asked.
    private void NoteAnswers()
    {
        while (_answered < _questions.Length && tree[_questions[_answered]].Summary.Checkpoint == _summarizer.Reports)
        {
            int node = _questions[_answered++];
            _answers[node] = _summarizer.Read(featureAt[node], tree[node].Summary.Statistic);
        }
    }
}
