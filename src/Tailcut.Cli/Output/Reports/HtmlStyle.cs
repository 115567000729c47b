namespace Tailcut.Cli;

/// <summary>The report's style sheet. An instance's section takes the page's place while a link points at it.</summary>
internal static class HtmlStyle
{
    // The solvers' colours are after Okabe and Ito, so that colour-blind readers can tell them apart.
    private static readonly (string Name, string Light, string Dark)[] Colours =
    [
        ("page", "#fff", "#12161b"), ("card", "#f4f6f8", "#1c222a"), ("text", "#1b222b", "#e6eaee"),
        ("muted", "#56616e", "#a2adb9"), ("grid", "#dfe4e9", "#303944"), ("data", "#1565c0", "#6cb2ff"),
        ("band", "rgba(21,101,192,.15)", "#6cb2ff30"), ("fit", "#c85a00", "#ffa552"), ("cutoff", "#187a44", "#5ad18f"),
        ("reference", "#66717e", "#97a2ae"), ("points", "rgba(21,101,192,.6)", "#6cb2ffa0"),
        ("first", "#0072b2", "#56b4e9"), ("second", "#009e73", "#3fd0a0"), ("third", "#cc79a7", "#e39ac4"),
        ("fourth", "#b8a000", "#f0e442"), ("fifth", "#56b4e9", "#9488ff"), ("sixth", "#1b222b", "#e6eaee"),
    ];

    public static Dictionary<string, string> LightColours { get; } =
        Colours.ToDictionary(colour => colour.Name, colour => colour.Light);

    public static string Sheet => $$"""

        :root { color-scheme: light dark; {{string.Concat(Colours.Select(one => $"--{one.Name}: {one.Light}; "))}}}
        @media (prefers-color-scheme: dark) {
          :root { {{string.Concat(Colours.Select(one => $"--{one.Name}: {one.Dark}; "))}}}
        }
        body { margin: 0; background: var(--page); color: var(--text); font: 16px/1.5 system-ui, sans-serif;
          overflow-wrap: anywhere; }
        main, section { max-width: 76rem; margin: 0 auto; padding: 1rem 1rem 3rem; }
        section, body:has(section:target) main { display: none; }
        section:target { display: block; }
        a { color: var(--data); }
        h2, figcaption { font-size: 1rem; font-weight: 600; margin: 0 0 .4rem; }
        .source, .note, dt, .legend, thead th { color: var(--muted); }
        .note { font-size: .875rem; margin: .5rem 0 0; }
        .verdict, .warning { background: var(--card); border-left: .35rem solid var(--reference);
          border-radius: .4rem; padding: 1rem 1.2rem; }
        .verdict h1, .verdict h2 { font-size: clamp(1.25rem, 3vw, 1.75rem); line-height: 1.25; margin: 0; }
        .verdict p { max-width: 52rem; margin: .6rem 0 0; }
        .restart { border-color: var(--cutoff); }
        .too-few-runs, .warning { border-color: var(--fit); }
        pre { margin: .8rem 0 0; padding: .6rem .8rem; background: var(--page); border: 1px solid var(--grid);
          border-radius: .3rem; white-space: pre-wrap; user-select: all; }
        code { font: .9rem/1.5 ui-monospace, monospace; }
        .plots { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 20rem), 1fr)); gap: 1.5rem;
          margin: 1.8rem 0; }
        figure { margin: 0; }
        svg { display: block; width: 100%; max-width: 32rem; }
        .legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: .3rem 0 0; padding: 0; list-style: none;
          font-size: .85rem; }
        .legend li::before { content: ""; display: inline-block; width: 1.3rem; margin-right: .35rem;
          vertical-align: middle; border-top: 2px solid var(--own); }
        .legend .points::before { width: .45rem; height: .45rem; border: 0; border-radius: 50%;
          background: var(--own); }
        figure > a { font-size: .85rem; }
        .comparison > h2 { font-size: 1.25rem; }
        .legend .band::before { border-top: .7rem solid var(--band); }
        .legend .fit::before { border-top: 2px dashed var(--fit); }
        .legend .cutoff::before { border-top: 2px dotted var(--cutoff); }
        .legend .reference::before { border-top: 1px dashed var(--reference); }
        dl { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1rem; margin: 0 0 1.8rem; }
        dd { margin: 0; }
        .sheets { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 28rem), 1fr));
          gap: 1.5rem 2.5rem; align-items: start; }
        .sheets .sheet:nth-child(2) { grid-row: span 2; }
        .scores .sheet:nth-child(2) .scroll { max-height: 20rem; }
        .overview, .comparison { margin-top: 2rem; }
        .scroll { overflow-x: auto; }
        table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
        th, td { padding: .3rem .4rem; border-bottom: 1px solid var(--grid); text-align: right; font-weight: 400;
          white-space: nowrap; }
        th:first-child { padding-left: 0; text-align: left; white-space: normal; overflow-wrap: normal; }
        .overview th:first-child { min-width: 7rem; overflow-wrap: anywhere; }
        .rules th:first-child { white-space: pre; overflow-wrap: normal; font-family: ui-monospace, monospace; }
        .rules td:last-child { font-family: ui-monospace, monospace; }
        @media (max-width: 30rem) {
          table { font-size: .75rem; }
          th, td { padding: .3rem .2rem; }
          .comparison th:first-child { overflow-wrap: anywhere; }
          .comparison td { white-space: normal; overflow-wrap: normal; }
          .overview:not(.rules) :is(th, td):is(:nth-child(3), :nth-child(4), :nth-child(7)) { display: none; }
        }
        @media print { section { display: block; break-before: page; } }

        """;
}
