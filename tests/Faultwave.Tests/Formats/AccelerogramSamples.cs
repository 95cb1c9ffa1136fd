namespace Faultwave.Tests.Formats;

/// <summary>A small made-up file in each accelerogram format. Each one's first channel holds 1.5, -2.5 and 0.25 gal.</summary>
internal static class AccelerogramSamples
{
    public static IReadOnlyDictionary<string, string> ByFormat { get; } = new Dictionary<string, string>
    {
        ["PEER"] = """
            PEER STRONG MOTION DATABASE RECORD
            MADE UP 10/15/79 2316, SITE ONE, 230 (AGENCY STATION 1)
            ACCELERATION TIME HISTORY IN UNITS OF CM/S/S. FILTER POINTS: HP=0.1 Hz
                3    .0100    NPTS, DT
              .1500000E+01-.2500000E+01  .2500000E+00  .0000000E+00

            """,
        ["K-NET"] = """
            Origin Time       2020/01/01 00:00:00
            Lat.              35.0
            Long.             135.5
            Depth. (km)       10
            Mag.              5.0
            Station Code      ABCH01
            Station Lat.      35.25
            Station Long.     135.75
            Station Height(m) -100
            Record Time       2020/01/01 00:00:20
            Sampling Freq(Hz) 100Hz
            Duration Time(s)  0.03
            Dir.              4
            Scale Factor      2000(gal)/8000
            Max. Acc. (gal)   2.5
            Last Correction   2020/01/01 00:00:05
            Memo.
                   6      -10        1

            """,
        ["ESM"] = """
            EVENT_NAME: MADE UP
            EVENT_DATE_YYYYMMDD: 20200101
            EVENT_TIME_HHMMSS: 000000
            EVENT_LATITUDE_DEGREE: 40.0
            EVENT_LONGITUDE_DEGREE: 15.0
            EVENT_DEPTH_KM:
            NETWORK: XX
            STATION_CODE: ONE
            STATION_LATITUDE_DEGREE: 40.25
            STATION_LONGITUDE_DEGREE: 15.25
            DATE_TIME_FIRST_SAMPLE_YYYYMMDD_HHMMSS: 20200101_000005.250
            SAMPLING_INTERVAL_S: 0.010000
            NDATA: 3
            STREAM: HGE
            UNITS: cm/s^2
            DATA_TYPE: ACCELERATION
            1.5
            -2.5
            0.25

            """,
        ["CWB"] = """
            #StationCode: ONE
            #StartTime(GMT+08): 2020/01/01-00:00:05.000
            #RecordLength(sec): 0.03
            #SampleRate(Hz): 100
            #AmplitudeUnit:  gal. DCoffset(corr)
            #DataSequence: Time E(+); N(+); U(-)
                 0.000     1.500     0.000     1.000
                 0.010    -2.500-10000.000     2.000
                 0.020     0.250     0.000     3.000

            """,
        ["CSMNC"] = """
            0ONE200101000001
            0200101000000 2020-01-01 0:0:0 BTM
            STATION: 53ONE 25.100N 100.200E
            COMP. UD
            CORRECTED ACCELERATION          UNIT: CM/SEC/SEC
            NO. OF POINTS:  3  EQUALLY SPACED INTERVALS OF:  0.01  SEC
            PRE-EVENT TIME:  20  SEC
            CSMNC

             1.500000E+0 -2.500000E+0  2.500000E-1

            """,
        ["EXSIM acceleration"] = """
            *******  Acceleration Time Series ************
                 3 samples
            dt:  0.010 sec
              time(s) acc(cm/s**2)
                0.000   1.5000E+00
                0.010  -2.5000E+00
                0.020   2.5000E-01

            """,
        ["CSMIP V2"] = """
            CORRECTED ACCELEROGRAM   MADE UP
            TRIGGER TIME: 10/18/89, 00:04: 2.2 UTC
            STATION NO. 12345   37.046N, 121.803W   (13 CHNS OF 13 AT STA)
            CHAN 11: 270 DEG
                 3 POINTS OF ACCEL DATA EQUALLY SPACED AT  .010 SEC.  (UNITS: CM/SEC/SEC)
            1.50000000-2.5000000.250000000
            /&  ----------  END OF DATA FOR CHANNEL 11  ----------

            """,
        ["COSMOS"] = $"""
            Corrected acceleration    (Format v01.20 with 2 text lines)
            Statn No: 05-000001 Code:XX-ONE
              54 Integer-header values follow on   1 lines, Format= (54I5)
            {Values(54, 5, (1, 2), (40, 2020), (42, 1), (43, 2), (44, 3), (45, 4), (54, 401))}
              62 Real-header values follow on   1 lines, Format= (62F5.0)
            {Values(62, 5, (1, 34), (2, -118), (30, 5), (62, 10))}
               1 Comment line(s) follow, each starting with a "|":
            | Made up
                   3 acceleration pts, approx    0 secs, units=cm/sec2(04),Format=(3F6.3)
            1.5000-2.5000.2500
            End-of-data for Chan 1 acceleration

            """,
    };

    private static string Values(int count, int width, params (int Number, int Value)[] known) => string.Concat(Enumerable.Range(1, count)
        .Select(number => Invariant($"{known.FirstOrDefault(pair => pair.Number == number, (Number: 0, Value: -999)).Value}").PadLeft(width)));
}
