using System.Text;
using Faultwave.Earth;
using Faultwave.Formats;
using Faultwave.Formats.Events;
using Faultwave.Formats.Text;
using Faultwave.Sources;

namespace Faultwave.Tests.Seismicity;

public sealed class CatalogReadingTests : IDisposable
{
    private static readonly Origin Damxung = new(new DateTime(2008, 10, 6, 8, 30, 45, 600, DateTimeKind.Utc), new GeoPoint(29.81, 90.35), 12);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("time,latitude,longitude,depth,mag\n2008-10-06T08:30:45.6Z,29.81,90.35,12,6.3")]
    [InlineData("Date;Time (UTC);Lat (°N);Lon (°E);Depth [km];Mw\n2008/10/06;08:30:45,6;29,81;90,35;12;6,3")]
    [InlineData("yr mo dy hr mn sec lon lat dep ML Ms\n2008 10 6 8 30 45.6 90.35 29.81 12 6.3 0")]
    [InlineData("Year,Month,Day,Time,Lat,Long,depth_m,Magnitude\n2008,10,6,08:30:45.6,29.81N,90.35°E,12000,Mw6.3")]
    [InlineData("date,hour,minute,second,lat,lon,Depth/km,M\n20081006,8,30,45.6,29.81,90.35,12,6.3")]
    [InlineData("Date/Time (UTC+8),Latitude,Longitude,Depth km,Magnitude\n2008-10-06 16:30:45.6,29.81,90.35,12,6.3")]
    [InlineData("发震时刻(北京时间),震级(M),纬度(°),经度(°),深度(千米),参考位置\n"
        + "2008-10-06 16:30:45.6,6.3,29.81,90.35,12,西藏当雄")]
    [InlineData("年,月,日,时,分,秒,纬度,经度,深度（米）,震级Ms\n2008,10,6,8,30,45.6,29.81,90.35,12000,6.3")]
    [InlineData("time lat lon depth mag\n2008-10-06 08:30:45.6 29.81 90.35 12 6.3")]
    [InlineData("yyyy,mm,dd,hh,mm,ss,lat,lon,dep,mag\n2008,10,6,8,30,45.6,29.81,90.35,12 km,6.3")]
    [InlineData("#YYY/MM/DD HH:mm:SS.ss ET MAG M LAT LON DEPTH\n2008/10/06 08:30:45.60 eq 6.3 w 29.81 90.35 12")]
    [InlineData("time,lat,lon,depth,mag\nUTC+8,deg,deg,m,ML\n2008-10-06 16:30:45.6,29.81,90.35,12000,6.3")]
    [InlineData("TYPE,DATE,TIME,LAT,LON,DEPTH,TYPE,MAG\nke,2008-10-06,08:30:45.60,N29.81,E90.35,12,mb,6.3")]
    public void The_usual_layouts_give_the_same_event(string text)
    {
        Earthquake quake = Assert.Single(Read(text).Events);
        Assert.Equal((Damxung, 6.3), (quake.Origin, quake.Magnitude));
    }

    [Theory]
    [InlineData("Depth (mi)", 16.09344)]
    [InlineData("depth_ft", 0.003048)]
    [InlineData("Depth (m below sea level)", 0.01)]
    [InlineData("Depth (km, mean)", 10)]
    public void A_depth_is_in_the_unit_of_its_heading(string heading, double km) =>
        Assert.Equal(km, Read($"time,lat,lon,\"{heading}\"\n2008-10-06T08:30Z,30,90,10").Events[0].Origin.DepthKm!.Value, 1e-9);

    [Fact]
    public void Degrees_may_have_minutes_and_seconds() => Assert.Equal(
        new GeoPoint(-0.5, -71.625), Read("time,lat,lon\n2010-02-27T06:34Z,-0°30′,71°37′30″W").Events[0].Origin.Epicenter);

    [Fact]
    public void The_strike_of_an_error_ellipse_is_not_taken_for_the_fault_s() => Assert.Equal(
        new NodalPlane(178, 53, -122), Read("date,lat,lon,strike,str1,dip1,rake1\n2008-10-06T08:30Z,30,90,25,178,53,-122").Events[0].Plane);

    [Fact]
    public void Tensor_columns_in_any_unit_give_the_double_couple()
    {
        NodalPlane plane = Read("time,lat,lon,Mpp,Mrr,Mtt,Mrt,Mrp,Mtp\n2008-10-06T08:30Z,30,90,3,-3,0,0,0,0").Events[0].Plane!.Value;
        Assert.Equal(45, plane.DipDeg, 1e-6);
        Assert.Equal(-90, plane.RakeDeg, 1e-6);
        Assert.Equal(0, Math.IEEERemainder(plane.StrikeDeg, 180), 1e-6);
    }

    [Theory]
    [InlineData("#EventID|Time|Latitude|Longitude|Depth/km|Magnitude|EventType\n1|2021-05-21T13:48:34|46|8|1|1.2|quarry blast")]
    [InlineData(" 2021  521 1348 34.0 LE 46.000   8.000  1.0  TES  8 0.2 1.2LTES                1")]
    [InlineData("""
        <quakeml xmlns="http://quakeml.org/xmlns/bed/1.2"><eventParameters><event><type>quarry blast</type><origin>
        <time><value>2021-05-21T13:48:34Z</value></time><latitude><value>46</value></latitude><longitude><value>8</value></longitude>
        </origin></event></eventParameters></quakeml>
        """)]
    public void A_blast_is_left_out_of_a_catalogue_in_any_format_but_stays_an_event_of_its_file(string text)
    {
        Assert.Contains("not an earthquake", Assert.Single(Read(text).LeftOut).Reason);
        Assert.Single(EventFormats.Read(folder["events.csv"]).Events);
    }

    [Fact]
    public void Columns_can_be_named_by_heading_or_number()
    {
        Dictionary<string, string> columns = new() { ["time"] = "t0", ["latitude"] = "3", ["longitude"] = "x", ["depth"] = "z" };
        Assert.Equal(Damxung, Read("t0,x,y,z,lat\n2008-10-06T08:30:45.6Z,90.35,29.81,12,0", columns: columns).Events[0].Origin);
    }

    [Fact]
    public void A_heading_may_count_degrees_south_and_west() => Assert.Equal(
        new GeoPoint(-33.5, -71.6), Read("time,Lat (°S),Longitude (W)\n2010-02-27T06:34Z,33.5,71.6").Events[0].Origin.Epicenter);

    [Fact]
    public void Times_of_day_that_went_unread_draw_a_warning() =>
        Assert.Contains("no time of day", Assert.Single(Read("year,month,day,H,lat,lon\n2008,10,6,8,30,90\n2008,10,7,9,30,90", "UTC").Warnings));

    [Fact]
    public void A_table_saved_in_GBK_is_read()
    {
        byte[] bytes = CodePagesEncodingProvider.Instance.GetEncoding(936)!
            .GetBytes("发震日期（北京时间）,经度,纬度,震源深度\n2008-10-6 16:30:45.6,90.35,29.81,12");
        Assert.Equal(Damxung, CatalogFiles.Read([folder.Write("gbk.csv", bytes)], null, new Dictionary<string, string>()).Events[0].Origin);
    }

    [Theory]
    [InlineData("+08:00", "2008-10-06 16:30:45.6")]
    [InlineData("UTC+8", "2008-10-06 16:30:45.6")]
    [InlineData("+05:45", "2008-10-06 14:15:45.6")]
    [InlineData("-0330", "2008-10-06 05:00:45.6")]
    [InlineData("+08:00", "2008-10-06 08:30:45.6Z")]
    public void Pitfall_26_local_times_become_UTC_in_the_zone_that_the_user_states(string zone, string time)
    {
        CatalogFiles read = Read($"time,lat,lon,depth\n{time},29.81,90.35,12", zone);
        Assert.Equal(Damxung, read.Events[0].Origin);
        Assert.Empty(read.Warnings);
    }

    [Fact]
    public void Pitfall_26_a_named_zone_follows_summer_time()
    {
        SharedData.Require(TimeZoneInfo.TryFindSystemTimeZoneById("Europe/Rome", out _), "the time zone database");
        CatalogFiles read = Read("time,lat,lon\n2016-08-24 03:36,42.7,13.2\n2016-12-24 03:36,42.7,13.2", "Europe/Rome");
        Assert.Equal([1, 2], read.Events.Select(quake => quake.Origin.Time.Hour));
    }

    [Fact]
    public void Pitfall_26_times_with_no_zone_are_never_taken_as_UTC_in_silence()
    {
        const string Row = ",lat,lon\n2008-10-06 16:30:45,29.81,90.35";
        Assert.Contains("taken as UTC", Assert.Single(Read("time" + Row).Warnings));
        Assert.Contains("Add time_zone", Assert.Throws<InputException>(() => Read("time (local)" + Row)).Message);
        Assert.Contains("Add time_zone", Assert.Throws<InputException>(() => Read("time (JST)" + Row)).Message);
        Assert.Contains("says UTC+08:00", Assert.Throws<InputException>(() => Read("时间（北京时间）" + Row, "UTC")).Message);
    }

    [Fact]
    public void Pitfall_26_placeholders_are_missing_values_but_a_longitude_or_rake_of_minus_99_is_not()
    {
        CatalogFiles read = Read("""
            time,lat,lon,depth,mag,strike,dip,rake
            2017-09-19T18:14Z,18.4,-99,-9999,-9.9,110,45,-99
            2017-09-19T18:15Z,18.4,-99.9,999,99.9,-999,-999,-999
            2017-09-19T18:16Z,-99999,-99999,10,4,,,
            2017-09-19T18:17Z,18.4,-98,99,0,,,
            """);
        Assert.Equal([-99, -99.9, -98], read.Events.Select(quake => quake.Origin.Epicenter!.Value.LongitudeDeg));
        Assert.Equal([null, null, 99], read.Events.Select(quake => quake.Origin.DepthKm));
        Assert.Equal([-99, null, null], read.Events.Select(quake => quake.Plane?.RakeDeg));
        Assert.All(read.Events, quake => Assert.Null(quake.Magnitude));
        Assert.Contains("no epicentre", Assert.Single(read.LeftOut).Reason);
        Assert.Contains(read.Warnings, warning => warning.Contains("placeholders"));
    }

    [Fact]
    public void A_bad_row_a_blast_and_a_repeat_are_left_out_by_name()
    {
        string good = string.Concat(Enumerable.Range(10, 20).Select(day => Invariant($"2020-01-{day}T01:00Z,25,100,earthquake\n")));
        CatalogFiles read = Read(
            $"time,lat,lon,type\n2020-02-30T01:00Z,25,100,\n2020-02-01T01:00Z,25,100,quarry blast\n{good}2020-01-10T01:00Z,25,100,");
        Assert.Equal(20, read.Events.Count);
        Assert.Collection(
            read.LeftOut.Select(rejection => rejection.ToString()),
            text => Assert.Matches(@"events\.csv:2: left out: .*is not a time", text),
            text => Assert.Matches(@"events\.csv:3: left out: .*quarry blast", text),
            text => Assert.Contains("repeats", text));
    }

    [Theory]
    [InlineData("time,lat,lon\n2020-01-01T01:00Z,100,25", ":2: latitude 100, longitude 25 is no place on Earth. Are the two swapped?")]
    [InlineData("time,lat,lon,depth\n2020-01-01T01:00Z,25,100,12000", "head their column depth_m")]
    [InlineData("time,y,x\n2020-01-01T01:00Z,25,100", "columns = { latitude = ... }")]
    [InlineData("yr,mo,dy,lat,lon\n88,11,6,25,100", "four digits")]
    [InlineData("time (UTC),time (local),lat,lon\n2020-01-01 01:00,2020-01-01 09:00,25,100", "Say which to use")]
    public void A_bad_table_is_refused_with_its_mend(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData("# faults\n> Lancang\n99.5 23.2\n99.9, 22.7\n>\n190\t-17\n191\t-18 5\n")]
    [InlineData("""
        {"type":"FeatureCollection","bbox":[0,0,1,1],"features":[{"type":"Feature","geometry":null},
        {"type":"Feature","properties":{"coordinates":[[1,2],[3,4]]},"geometry":{"type":"MultiPoint","coordinates":[[1,2],[3,4]]}},
        {"type":"Feature","geometry":{"type":"MultiLineString","coordinates":[[[99.5,23.2,0],[99.9,22.7,0]],[[-170,-17],[-169,-18]]]}}]}
        """)]
    public void Faults_are_read_from_GMT_and_GeoJSON(string text) => Assert.Equal(
        [[new GeoPoint(23.2, 99.5), new GeoPoint(22.7, 99.9)], [new GeoPoint(-17, -170), new GeoPoint(-18, -169)]],
        MapLines.Read(new TextFile("f", text)));

    [Theory]
    [InlineData("23.2 99.5\n22.7 99.9", "f:1: longitude 23.2, latitude 99.5")]
    [InlineData("{\"type\":\"LineString\",\"coordinates\":[[500000,2560000],[510000,2570000]]}", "not projected")]
    [InlineData("{\"type\":\"LineString\",\n\"coordinates\":[[1,2],", "f:2: the GeoJSON is damaged")]
    [InlineData("{}", "no line")]
    [InlineData("<?xml version='1.0'?><kml/>", "Export a shapefile or KML as GeoJSON")]
    public void A_bad_fault_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => MapLines.Read(new TextFile("f", text))).Message);

    private CatalogFiles Read(string text, string? zone = null, Dictionary<string, string>? columns = null) =>
        CatalogFiles.Read([folder.Write("events.csv", text)], zone is null ? null : TimeZones.Parse(zone), columns ?? []);
}
