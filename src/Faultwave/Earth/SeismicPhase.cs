namespace Faultwave.Earth;

internal enum WaveType
{
    P,
    S,
}

/// <summary>Where the legs of a phase end their descent.</summary>
internal enum RayBottom
{
    /// <summary>Nowhere: the ray goes straight up.</summary>
    None,
    Mantle,
    DiffractedOnCore,
    ReflectedOnCore,
    OuterCore,
    InnerCore,
}

/// <summary>A phase, as the one-way passages between the surface and its deepest point that it would make from a surface source.</summary>
/// <param name="Name">The IASPEI name. A lower-case first letter is a leg that leaves upwards.</param>
/// <param name="PLegs">Passages of the mantle as P.</param>
/// <param name="SLegs">Passages of the mantle as S.</param>
/// <param name="Bottom">Where they end.</param>
internal sealed record SeismicPhase(string Name, int PLegs, int SLegs, RayBottom Bottom)
{
    public static IReadOnlyList<SeismicPhase> All { get; } =
    [
        new("p", 0, 0, RayBottom.None), new("s", 0, 0, RayBottom.None),
        .. WithDepthPhases(new("P", 2, 0, RayBottom.Mantle)), .. WithDepthPhases(new("S", 0, 2, RayBottom.Mantle)),
        .. WithDepthPhases(new("PP", 4, 0, RayBottom.Mantle)), new("SS", 0, 4, RayBottom.Mantle),
        new("Pdiff", 2, 0, RayBottom.DiffractedOnCore), new("Sdiff", 0, 2, RayBottom.DiffractedOnCore),
        new("PcP", 2, 0, RayBottom.ReflectedOnCore), new("ScS", 0, 2, RayBottom.ReflectedOnCore), new("sScS", 0, 2, RayBottom.ReflectedOnCore),
        new("PcS", 1, 1, RayBottom.ReflectedOnCore), new("ScP", 1, 1, RayBottom.ReflectedOnCore),
        new("SKS", 0, 2, RayBottom.OuterCore), new("PKP", 2, 0, RayBottom.OuterCore),
        new("SKIKS", 0, 2, RayBottom.InnerCore), new("PKIKP", 2, 0, RayBottom.InnerCore),
    ];

    public bool LeavesUpwards => char.IsLower(Name[0]);

    public WaveType AtSource => TypeOf(Name[0]);

    public WaveType AtReceiver => TypeOf(Name.Last(letter => letter is 'P' or 'S' or 'p' or 's'));

    public static SeismicPhase Named(string name) => All.FirstOrDefault(phase => phase.Name == name)
        ?? throw new InputException(
            $"\"{name}\" is not a known phase. Case matters; choose from {string.Join(", ", All.Select(phase => phase.Name))}.");

    private static WaveType TypeOf(char letter) => letter is 'P' or 'p' ? WaveType.P : WaveType.S;

    private static SeismicPhase[] WithDepthPhases(SeismicPhase phase) =>
        [phase, phase with { Name = "p" + phase.Name }, phase with { Name = "s" + phase.Name }];
}
