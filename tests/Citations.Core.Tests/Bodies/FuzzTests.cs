using System.Text;

namespace Citations.Core.Tests.Bodies;

/// <summary>Keeps the fuzzer's checks working between its runs.</summary>
public class FuzzTests
{
    [Theory, MemberData(nameof(Markers.ChunkingPropertyTests.DialectsAndModes), MemberType = typeof(Markers.ChunkingPropertyTests))]
    public void Damaged_exchange_keeps_every_promise(string dialect, CitationMode mode)
    {
        var (wire, random) = (Wire.For(dialect), new Random(3));
        var form = wire.StreamType == AwsFrames.MediaType ? FuzzCase.Framed : FuzzCase.Raw;
        var whole = FuzzCase.Write(wire, mode, form, wire.Request(Wire.Declare("d")), wire.Stream("A⟦ci", "te¦d⟧ b[[1]](https://a.example)"));
        for (var round = 0; round < 200; round++)
        {
            var damaged = whole.ToArray();
            damaged[random.Next(3, damaged.Length)] = whole[random.Next(whole.Length)];

            Assert.Null(Record.Exception(() => FuzzCase.Check(damaged)));
        }
    }

    [Theory, MemberData(nameof(Markers.ChunkingPropertyTests.DialectsAndModes), MemberType = typeof(Markers.ChunkingPropertyTests))]
    public void Source_that_was_cut_inside_an_emoji_brings_no_half_of_it_into_the_answer(string dialect, CitationMode mode)
    {
        var wire = Wire.For(dialect);
        var request = wire.Request("""<BLOCK id="a" title="Tea HALF" url="https://a.example/HALF">Hot HALF</BLOCK> <BLOCK id="b" title="Cup HALF">Full HALF</BLOCK>""").Replace("HALF", @"\ud83d");

        var replay = Replay.Of(wire, mode, wire.Stream("So.⟦cite¦a¦b⟧"), request);

        Assert.Equal(2, replay.Cited.Count(record => record.Title!.EndsWith('\ud83d')));
        var json = wire.StreamType == AwsFrames.MediaType ? string.Concat(AwsFrames.Split(replay.Output).Select(frame => Encoding.UTF8.GetString(frame.AsSpan(12..^4)))) : replay.Body;
        Assert.DoesNotContain(@"\ud83d", json);
        Assert.Equal(mode is CitationMode.Links or CitationMode.Annotate, json.Contains('\ufffd'));
    }
}
