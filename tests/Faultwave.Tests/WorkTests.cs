namespace Faultwave.Tests;

public class WorkTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Results_keep_their_order(int threads) =>
        Assert.Equal(Enumerable.Range(0, 500).Select(i => i * i), new Work { Threads = threads }.Map("squares", 500, i => i * i));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_first_failing_item_is_the_one_reported(int threads)
    {
        var error = Assert.Throws<InputException>(() =>
            new Work { Threads = threads }.Map("items", 100, i => i < 7 ? i : throw new InputException($"item {i}")));
        Assert.Equal("item 7", error.Message);
    }

    [Fact]
    public void Cancellation_stops_the_loop() =>
        Assert.Throws<OperationCanceledException>(() => new Work { Cancellation = new(true) }.Map("items", 10, i => i));
}
