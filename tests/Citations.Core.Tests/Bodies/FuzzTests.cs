namespace Citations.Core.Tests.Bodies;

/// <summary>Keeps the fuzzer's checks working between its runs.</summary>
public class FuzzTests
{
    [Theory, MemberData(nameof(Markers.ChunkingPropertyTests.DialectsAndModes), MemberType = typeof(Markers.ChunkingPropertyTests))]
    public void Damaged_exchange_keeps_every_promise(string dialect, CitationMode mode)
    {
        var (wire, random) = (Wire.For(dialect), new Random(3));
        var whole = FuzzCase.Write(wire, mode, FuzzCase.Raw, wire.Request(Wire.Declare("d")), wire.Stream("A⟦ci", "te¦d⟧ b[[1]](https://a.example)"));
        for (var round = 0; round < 200; round++)
        {
            var damaged = whole.ToArray();
            damaged[random.Next(3, damaged.Length)] = whole[random.Next(whole.Length)];

            Assert.Null(Record.Exception(() => FuzzCase.Check(damaged)));
        }
    }
}
