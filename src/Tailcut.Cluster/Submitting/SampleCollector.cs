namespace Tailcut.Cluster;

/// <summary>The submitter's part in a sample: it cuts the plan into stretches, and records the workers' runs.</summary>
internal static class SampleCollector
{
    public static void Collect(Submitter submitter, SamplePlan plan, RestartOptions options, ISampleRecorder recorder)
    {
        if (submitter.IsFirst)
        {
            int workers = (int)Math.Min(submitter.Manifest.Workers, plan.Due);
            long longest = Math.Max(1, plan.Due / WorkItems.CountFor(workers));
            WorkItems.Offer(submitter.Folder, Stretch.Of(plan, longest).Select(stretch => stretch.ToString()));
            submitter.Manifest = submitter.Manifest with { Workers = workers, MasterSeed = plan.MasterSeed };
        }

        long wanted = new WorkItems(submitter.Folder, 0, 1).All.Sum(item => Stretch.Parse(item).Count);
        using var recorded = new RecordedAttempts(submitter.Folder);
        var merger = new JournalMerger(submitter.Folder, Record, submitter.Messages.Line);
        submitter.Follow(merger, options.Timeout, () => merger.Attempts >= wanted || plan.IsSettled);

        // The log says itself what it holds, so not even a kill between these two steps can double a run or lose one.
        void Record(Run run)
        {
            if (!plan.IsDone(run.Attempt - 1))
            {
                recorder.Log(run);
            }

            int instance = plan.At(run.Attempt - 1).Instance;
            if (plan.Design.Rule?.IsSettled(instance) == true)
            {
                submitter.Folder.Note($"settled-{instance}");
            }

            if (recorded.TryAdd(run.Attempt))
            {
                recorder.Remember(submitter.Manifest.Id, run);
            }
        }
    }
}
