using Faultwave.GroundMotion.Simulation;
using static Faultwave.Cli.Exsim.ControlItems;

namespace Faultwave.Cli.Exsim;

/// <summary>The items of EXSIM_DMB, in their order.</summary>
internal sealed class DmbLayout(ControlLines lines, StudyDraft draft, ControlItems items)
{
    public void Read(Item date)
    {
        draft.Set(date, Files, ("version", ExsimVersion.Dmb));
        if (date.Text is not ("11/22/11" or "08/16/24"))
        {
            draft.Warn(date, $"the layout of {date.Text} is not known, so the file was read as EXSIM_DMB's of 11/22/11.");
        }

        items.Title(lines.Text("the title"));
        ReadModel();
        items.Geometry();
        items.Extent();
        items.Hypocenter();
        items.Corners();
        (bool slipIsGiven, Item slip) = (items.SlipIsGiven(), lines.Text("the slip file"));
        if (slipIsGiven)
        {
            items.Tables.Slip(slip);
        }

        items.Pulse();
        Item crustal = lines.Text("the crustal table"), site = lines.Text("the site table");
        items.Tables.Crustal(crustal, items.Tables.Amplification(crustal));
        items.Tables.Site(site, items.Tables.Amplification(site));
        items.Averaging("the average of Fourier spectra", "fourier_average");
        items.Averaging("the average over trials", "psa_average", "peak_average");
        if (items.Averaging("the average over hypocentres") != Average.Geometric)
        {
            draft.Warnings.Add("Averages over hypocentres are geometric. EXSIM_DMB also ignores its flag for them.");
        }

        items.SiteFiles();
        items.Stem();
        items.Spectra();
        int kind = lines.Numbers("the kind of site coordinates").Whole(0, "the kind of site coordinates", 1, 3);
        items.Sites(kind, lines.Text("whether to move the sites"), null);
    }

    private void ReadModel()
    {
        Item medium = lines.Numbers("the density", "the shear velocity", "the partition", "the radiation", "the free surface");
        items.Medium(medium, medium[1], medium[0]);
        draft.Set(medium, Model, ("partition", medium[2]), ("radiation", medium[3]), ("free_surface", medium[4]));
        Item[] segments = items.Spreading(1, "a segment's distance", "its a", "its b", "its m").Rows;
        ReadQ(medium[1]);
        items.PathDuration();
        Item cut = lines.Numbers("fmax", "kappa", "kappa's slope with magnitude", "its reference magnitude");
        items.LowCut();
        ReadWindow();
        Item timing = lines.Numbers("the leading pad", "the trailing pad", "dt", "the seed", "the number of trials");
        items.Sampling(timing);
        items.Trials(timing, 3);
        items.Size(lines.Numbers("the magnitude", "the stress"));
        draft.Set(segments[0], Model, ("spreading", draft.Rows(segments, row => [row[0], row[1] + (row[2] * (items.Mw - row[3]))])));
        draft.Set(cut, Model, ("fmax_hz", cut[0] == 0 ? double.PositiveInfinity : cut[0]), ("kappa_s", cut[1] + (cut[2] * (items.Mw - cut[3]))));
    }

    private void ReadQ(double vsKmS)
    {
        Item q = lines.Numbers("fr1", "Qr1", "s1", "ft1", "ft2", "fr2", "Qr2", "s2", "c_q");

        // Attenuation depends on Q times a velocity, so another velocity is another Q.
        double scale = q[8] > 0 ? q[8] / vsKmS : 1;
        if (Math.Abs(scale - 1) > 1e-3)
        {
            draft.Warn(q, Invariant($"c_q is {q[8]} km/s, and was used for attenuation. EXSIM_DMB ignores it and uses the shear velocity, {vsKmS}."));
        }

        (double low, double high) = (scale * q[1] / Math.Pow(q[0], q[2]), scale * q[6] / Math.Pow(q[5], q[7]));
        items.Q(q, high, q[7], 0, "fr1, Qr1, s1, ft1, ft2, fr2, Qr2, s2, c_q");
        if ((low, q[2]) != (high, q[7]))
        {
            draft.Set(q, "stochastic.q.low", ("q0", low), ("exponent", q[2]), ("up_to_hz", q[3]), ("join_hz", q[4]));
        }
    }

    private void ReadWindow()
    {
        Item window = lines.Numbers("the window", "its taper");
        draft.Set(window, Simulation, ("window.taper", window[1]));
        if (items.Window(window) && window.Values is [_, _, var epsilon, var eta, ..] && (epsilon, eta) != (0.2, 0.2))
        {
            draft.Warn(window, "the window's eps and eta were taken as 0.2, as EXSIM_DMB takes them whatever the file says.");
        }
    }
}

/// <summary>The items of EXSIM12 and EXSIM14, in their order.</summary>
internal sealed class Exsim12Layout(ControlLines lines, StudyDraft draft, ControlItems items, bool isExsim14)
{
    public void Read(Item title)
    {
        items.Title(title);
        items.SiteFiles();
        items.SizeAndHighCut();
        items.Geometry();
        items.Extent();
        Item hypocenter = items.Hypocenter();
        items.Sampling(lines.Numbers("the leading pad", "the trailing pad", "dt"));
        ReadPath();
        Item window = lines.Numbers("the window", "its eps", "its eta");
        if (items.Window(window))
        {
            draft.Set(window, Simulation, ("window.epsilon", window[1]), ("window.eta", window[2]));
        }

        items.LowCut();
        items.Spectra();
        items.Stem();
        Item crustal = lines.Text("the crustal table"), site = lines.Text("the site table");
        items.Tables.Crustal(crustal, items.Tables.Amplification(crustal));
        items.Tables.Site(site, items.Tables.Amplification(site));
        items.Tables.Empirical(lines.Text("the empirical table"));
        items.Corners();
        items.Averaging("the average of Fourier spectra", "fourier_average");
        items.Averaging("the average of response spectra", "psa_average");
        items.Pulse();
        items.Trials(lines.Numbers("the seed", "the number of trials"), 0);
        (bool slipIsGiven, Item slip) = (items.SlipIsGiven(), lines.Text("the slip file"));
        if (slipIsGiven)
        {
            items.Tables.Slip(slip);
        }

        Item sites = lines.Numbers("the number of sites", "the kind of their coordinates");
        (int count, int kind) = (sites.Whole(0, "the number of sites", 1, int.MaxValue), sites.Whole(1, "the kind of site coordinates", 1, 3));
        items.Sites(kind, lines.Text("whether to move the sites"), count);

        bool fourteen = isExsim14 || items.UsesExsim14;
        draft.Set(title, Files, ("version", fourteen ? ExsimVersion.Exsim14 : ExsimVersion.Exsim12));
        if (!fourteen && hypocenter[0] == 0)
        {
            draft.Set(hypocenter, Fault, ("hypocenter_km", new object[] { "random", hypocenter[1] < 0 ? "random" : hypocenter[1] }));
            draft.Warn(hypocenter, "0 km along strike means random, as in EXSIM12. For the fault's end, write 0.01.");
        }
    }

    private void ReadPath()
    {
        Item medium = lines.Numbers("the shear velocity", "the density");
        items.Medium(medium, medium[0], medium[1]);
        (int count, Item[] segments) = items.Spreading(-100, "a segment's distance", "its exponent");
        items.UsesExsim14 |= count < 0;
        draft.Set(
            segments[0], "", ("stochastic.spreading", draft.Rows(segments, row => row.Values[..2])), ("simulation.near_source_filter", count < 0));
        Item q = lines.Numbers("Qmin", "Q0", "eta");
        items.Q(q, q[1], q[2], q[0], "Qmin, Q0, eta");
        items.PathDuration();
    }
}

/// <summary>The items of exsim_beta, in their order. Only its control file is known, so its other choices are those of EXSIM_DMB.</summary>
internal sealed class BetaLayout(ControlLines lines, StudyDraft draft, ControlItems items)
{
    public void Read(Item date)
    {
        draft.Set(date, Files, ("version", ExsimVersion.Beta));
        draft.Warn(
            date, "exsim_beta's rise time, factor H, pads and output files are not known. Those of EXSIM_DMB were used: 1/f0, option 2, safe pads.");
        items.Title(lines.Text("the title"));
        items.SizeAndHighCut();
        items.Geometry();
        ReadFault();
        ReadPath();
        items.Window(lines.Numbers("the window"));
        items.LowCut();
        items.Spectra();
        items.Stem();
        (Item crustal, int crustalRows) = (lines.Text("the crustal table"), RowCount());
        (Item site, int siteRows) = (lines.Text("the site table"), RowCount());
        items.Tables.Crustal(crustal, items.Tables.Amplification(crustal, crustalRows));
        items.Tables.Site(site, items.Tables.Amplification(site, siteRows));
        Item taper = lines.Numbers("the choice of taper"), pulsing = lines.Numbers("the pulsing percentage");
        if (taper.Flag(0, "the choice of taper", 0, false, true))
        {
            draft.Warn(taper, "Motazedian's low-frequency taper is not published, so Boore's (2009) was used instead. Long periods may differ.");
        }

        draft.Set(pulsing, Simulation, ("pulsing_percent", pulsing[0]));
        items.Pulse();
        items.Trials(lines.Numbers("the seed", "the number of trials"), 0);
        Item sites = lines.Numbers("the number of sites", "the kind of their coordinates");
        items.Sites(sites.Whole(1, "the kind of site coordinates", 1, 3), null, sites.Whole(0, "the number of sites", 1, int.MaxValue));
        if (items.SlipIsGiven())
        {
            items.Tables.Slip(lines.Rows(int.MaxValue, "a row of slip"));
        }
    }

    private int RowCount() => lines.Numbers("the table's number of rows").Whole(0, "the number of rows", 0, int.MaxValue);

    private void ReadFault()
    {
        Item size = lines.Numbers("the length", "the width", "a subfault's length", "its width");
        Item cell = lines.Numbers("the hypocentre's subfault along strike", "its subfault down dip");
        object Km(int axis)
        {
            int count = FaultSegment.CellsIn(size[axis], Math.Max(1e-9, size[axis + 2])),
                index = cell.Whole(axis, "the hypocentre's subfault", 0, count);
            return index == 0 ? "random" : (index - 0.5) * size[axis] / count;
        }

        draft.Set(size, Fault, ("length_km", size[0]), ("width_km", size[1]), ("subfault_km", size.Values[2..4]));
        draft.Set(cell, "", ("simulation.fault.hypocenter_km", new[] { Km(0), Km(1) }), ("simulation.hypocenters", 1));
    }

    private void ReadPath()
    {
        Item medium = lines.Numbers("the shear velocity", "the density", "the rupture speed over the shear velocity", "dt");
        items.Medium(medium, medium[0], medium[1]);
        draft.Set(medium, Simulation, ("rupture_speed_ratio", medium[2]), ("dt_s", medium[3]));
        Item decay = lines.Numbers("the first hinge", "the second", "the first exponent", "the second exponent", "the third");
        draft.Set(decay, Model, ("spreading", new double[][] { [1, decay[2]], [decay[0], decay[3]], [decay[1], decay[4]] }));
        Item q = lines.Numbers("Q0", "eta", "Qmin");
        items.Q(q, q[0], q[1], q[2], "Q0, eta, Qmin");
        Item path = lines.Numbers("rmin", "rd1", "rd2", "the least duration", "the first slope", "the second", "the third");
        double firstS = path[3] + (path[4] * (path[1] - path[0])), secondS = firstS + (path[5] * (path[2] - path[1]));
        draft.Set(path, "stochastic.path_duration",
            ("knots", new double[][] { [path[0], path[3]], [path[1], Math.Round(firstS, 9)], [path[2], Math.Round(secondS, 9)] }),
            ("slope_s_km", path[6]));
    }
}
