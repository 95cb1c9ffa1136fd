using System.Text;
using Faultwave.Formats;
using Faultwave.Formats.Text;

namespace Faultwave.Tests.Formats;

public class DataTableTests
{
    private const string Clean = "name,depth_km,mw\n拉萨,11.5,5.89\nLancang,12,7\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("name;depth_km;mw\r\n拉萨;11,5;5,89\r\nLancang;12;7\r\n")]
    [InlineData("sep=;\nname;depth_km;mw\n拉萨;11,5;5,89\nLancang;12;7")]
    [InlineData("Name\tDepth (km)\tMW\r拉萨\t11,5\t5,89\rLancang\t12\t7\r")]
    [InlineData("Earthquakes of 2008,,\n,,\nname,depth_km,mw\n\n拉萨,11.5,5.89\n,,\nLancang,12,7,\n\n")]
    [InlineData("Earthquakes, Tibet\nExported,2020-01-02\nname,depth_km,mw\n拉萨,11.5,5.89\nLancang,12,7\n")]
    [InlineData("# a \"comment\n\"name\", \"depth_km\", \"mw\"\n\"拉萨\", \"11,5\", \"5,89\"\n# another\nLancang , 12 , 7\n")]
    [InlineData("#name | depth_km | mw\n拉萨|11.5|5.89\nLancang|12|7\n")]
    [InlineData("# name depth_km mw\n  拉萨   11.5  5.89\n\"Lancang\" 1.2D1 7\n")]
    [InlineData("name,depth_km,mw\n拉萨,11.5,5.89\nname,depth_km,mw\nLancang,12,7\n")]
    [InlineData("name，depth_km，mw\n拉萨，１１．５，5.89\nLancang，12，7\n")]
    [InlineData("name,depth,mw\n,km,\n拉萨,11.5,5.89\nLancang,12,7\n")]
    [InlineData("Tibet\nname depth mw\n(-) (km) (-)\n拉萨 11.5 5.89\nLancang 12 7\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text) => AssertClean(new DataTable(new TextFile("t.csv", text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(936, false)]
    public void A_table_reads_the_same_in_any_encoding(int codePage, bool marked)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var table = new DataTable(TextFile.Decode("t.csv", encoding.GetBytes((marked ? "\uFEFF" : "") + Clean)));
        AssertClean(table);
        Assert.Equal(codePage == 936, table.Notes.Any(note => note.Contains("GBK")));
    }

    [Fact]
    public void Totals_at_the_foot_are_skipped_and_reported()
    {
        var table = new DataTable(new TextFile("t.csv", "name,km\nSum,1\nB,2\nTotal,3\nmean:,1.5\n"));
        Assert.Equal(["Sum", "B"], Enumerable.Range(0, table.RowCount).Select(row => table.Text(row, 0)));
        Assert.Contains("t.csv: line 4 was skipped as a total of the rows above it.", table.Notes);
    }

    [Fact]
    public void One_stray_byte_does_not_spoil_a_file_of_UTF_8()
    {
        TextFile file = TextFile.Decode("t", [.. "发震时刻,纬度 "u8, 0xE9]);
        Assert.Equal("发震时刻,纬度 \uFFFD", file.Text);
        Assert.Contains("a few bytes", file.EncodingNote);
    }

    [Fact]
    public void A_first_row_with_a_word_among_its_values_is_not_taken_for_the_headings() => Assert.Equal(
        ["id", "time", "depth"],
        new DataTable(new TextFile("t", "#id|time|depth\n1|2008-10-06T08:30:45|n/a\n2|2008-10-06T09:30:45|12\n")).Headings);

    [Fact]
    public void A_row_that_is_skipped_as_a_comment_is_reported() =>
        Assert.Contains("line 3", Assert.Single(new DataTable(new TextFile("t", "site,x\nA,1\n#B,2\n# a remark\n")).Notes));

    [Fact]
    public void Western_accents_are_not_taken_for_Chinese() =>
        Assert.Equal("Orléans Besançon", TextFile.Decode("t", Encoding.Latin1.GetBytes("Orléans Besançon")).Text);

    [Theory]
    [InlineData("a;b\n1;1,234\n", "t.csv:2: b: in \"1,234\" the mark could be")]
    [InlineData("a;b\n1,5;1.234\n", "t.csv:2: b: in \"1.234\" the mark could be")]
    [InlineData("a,b\n1,2\n\n3,4,5\n", "t.csv:4: 3 cells stand under 2 headings")]
    [InlineData("a,b\n1,2\n3,x\n", "t.csv:3: b: \"x\" is not a number")]
    [InlineData("a,b\n1,2\n3\n", "t.csv:3: b: the value is missing")]
    [InlineData("b,c\n#DIV/0!,2\n3,4\n", "t.csv:2: b: \"#DIV/0!\" is not a number")]
    [InlineData("b,c\n1,2\n#WERT!,4\n", "t.csv:3: b: \"#WERT!\" is not a number")]
    [InlineData("a,b\n1,1e999\n", "t.csv:2: b: \"1e999\" is not a number")]
    [InlineData("a,c\n1,2\n", "t.csv:1: no column is headed \"b\"")]
    [InlineData("b,b\n1,2\n", "t.csv:1: columns 1 and 2 are both")]
    [InlineData("a,b\n\"x,1\ny,2\nz,3\n", "t.csv:2: a quote")]
    [InlineData("\n\n", "t.csv: the table is empty")]
    public void A_doubtful_table_is_refused_at_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() =>
        {
            var table = new DataTable(new TextFile("t.csv", text));
            return table.Numbers(table.Column("b"));
        }).Message);

    [Theory]
    [InlineData("a;b\n0,5;1,234\n", 1.234)]
    [InlineData("a;b\n0,5;1.234,5\n", 1234.5)]
    [InlineData("a,b\n0.5,\"1,234\"\n", 1234)]
    [InlineData("a,b\n1,\u22121.234\n", -1.234)]
    [InlineData("0,5 1,25\n0,6 2\n", 1.25)]
    [InlineData("site,0.1\nx,2\n", 0.1, false)]
    [InlineData("period,0.1\n1,2\n", 2)]
    public void Other_cells_settle_what_a_cell_means(string text, double expected, bool hasHeadings = true)
    {
        var table = new DataTable(new TextFile("t.csv", text));
        Assert.Equal(expected, table.Number(0, 1));
        Assert.Equal(hasHeadings && char.IsLetter(text[0]), table.HasHeadings);
    }

    [Theory]
    [InlineData("2008-10-06T08:30:45.6Z", DateTimeKind.Utc)]
    [InlineData("2008-10-06 16:30:45.600+08:00", DateTimeKind.Utc)]
    [InlineData("2008/10/6 8:30:45.6", DateTimeKind.Unspecified)]
    [InlineData("2008年10月6日8时30分45.6秒", DateTimeKind.Unspecified)]
    [InlineData("20081006T083045.6", DateTimeKind.Unspecified)]
    [InlineData("20081006083045.6", DateTimeKind.Unspecified)]
    [InlineData("06-Oct-2008 08：30：45.6", DateTimeKind.Unspecified)]
    [InlineData("\"October 6, 2008 08:30:45.6 UTC\"", DateTimeKind.Utc)]
    [InlineData("06.10.2008 08:30:45.6\n1,25.10.2008 00:00", DateTimeKind.Unspecified)]
    [InlineData("10/6/2008 8:30:45.6 AM\n1,10/25/2008 0:00", DateTimeKind.Unspecified)]
    public void Times_are_read_in_their_usual_spellings(string cell, DateTimeKind kind)
    {
        DateTime time = new DataTable(new TextFile("t.csv", $"n,time\n0,{cell}\n")).Time(0, 1);
        Assert.Equal((new DateTime(2008, 10, 6, 8, 30, 45, 600), kind), (time, time.Kind));
    }

    [Fact]
    public void A_date_that_could_be_either_order_is_refused() =>
        Assert.Contains("day/month or month/day", Assert.Throws<InputException>(() =>
            new DataTable(new TextFile("t.csv", "n,time\n0,06/10/2008\n")).Time(0, 1)).Message);

    [Fact]
    public void Written_text_stays_text() => Assert.Equal(
        "name,x\n'=1+1,-0.5\n\"a,\"\"b\"\"\",\n",
        new CsvWriter("name", "x").Row("=1+1", -0.5).Row("a,\"b\"", double.NaN).ToString());

    [Fact]
    public void Names_become_distinct_files_inside_their_folder() =>
        Assert.Equal(["_._a", "拉萨", "A", "a-2", "_nul", "_"], FileNames.Distinct(["../a", "拉萨", "A", "a", "nul", ""]));

    [Fact]
    public void A_failed_write_leaves_the_earlier_file_alone()
    {
        using var folder = new TempFolder();
        string path = folder.Write("a.txt", "earlier");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("disk full");
        }));
        Assert.Equal([path], Directory.GetFiles(folder.Path));
        Assert.Equal("earlier", File.ReadAllText(path));
    }

    private static void AssertClean(DataTable table)
    {
        Assert.Equal([11.5, 12], table.Numbers(table.Column("depth_km")));
        Assert.Equal([5.89, 7], table.Numbers(table.Column("magnitude", "mw")));
        Assert.Equal("拉萨", table.Text(0, table.Column("name")));
    }
}
