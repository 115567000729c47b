namespace Tailcut.Cli;

/// <summary>Where winners' folders go: to <c>--keep</c>, or with inputs, each to its own place there.</summary>
internal sealed class KeptFolders
{
    private readonly KeptFolder[] _folders;

    /// <param name="path">From <c>--keep</c>. Every place is checked now, so that a bad one costs no time.</param>
    /// <param name="inputs">The call's.</param>
    /// <param name="open">Checks one place.</param>
    public KeptFolders(string? path, RunInputs inputs, Func<string?, KeptFolder> open)
    {
        if (path is null || inputs.Files is [])
        {
            _folders = [open(path)];
            Workplace = _folders[0].Workplace;
            return;
        }

        (Workplace, _folders) = (RunInputs.CreateFolder(path), new KeptFolder[inputs.Files.Length]);
        for (int input = 0; input < inputs.Files.Length; input++)
        {
            RunInputs.CreateFolder(RawPath.Split(inputs.PlaceOf(input, path)).Folder);
            _folders[input] = open(inputs.PlaceOf(input, path));
        }
    }

    /// <summary>Where attempts should work, so that keeping one is a rename; null for the temporary folder.</summary>
    public string? Workplace { get; }

    public KeptFolder this[int input] => _folders is [var only] ? only : _folders[input];
}
