using System.Text;

namespace Faultwave.Formats.Text;

/// <summary>Writes a table too long to hold as one text, a batch of rows at a time.</summary>
internal static class CsvStream
{
    private const int BatchRows = 200;

    public static void Write(Stream stream, IEnumerable<string> headings, IEnumerable<object?[]> rows)
    {
        string headingLine = new CsvWriter(headings).ToString();
        stream.Write(Encoding.UTF8.GetBytes(headingLine));
        foreach (object?[][] batch in rows.Chunk(BatchRows))
        {
            CsvWriter csv = batch.Aggregate(new CsvWriter(headings), (writer, cells) => writer.Row(cells));
            stream.Write(Encoding.UTF8.GetBytes(csv.ToString()[headingLine.Length..]));
        }
    }
}
