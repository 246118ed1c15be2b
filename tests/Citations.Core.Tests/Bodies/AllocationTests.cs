using System.Buffers;
using System.Text;
using Citations.Core.Tests.Markers;

namespace Citations.Core.Tests.Bodies;

public class AllocationTests
{
    [Theory, MemberData(nameof(ChunkingPropertyTests.DialectsAndModes), MemberType = typeof(ChunkingPropertyTests))]
    public void Ordinary_text_event_allocates_nothing(string dialect, CitationMode mode)
    {
        var wire = Wire.For(dialect);
        var events = wire.Events(Enumerable.Repeat(" word (é).\n", 2000)).Select(wire.Bytes).ToList();
        var output = new ArrayBufferWriter<byte>(1 << 20);
        long Measure()
        {
            output.ResetWrittenCount();
            using var exchange = new Exchange(new() { Mode = mode }, new(), Encoding.UTF8.GetBytes(wire.Request()), _ => { });
            events[..10].ForEach(bytes => exchange.Push(bytes, output));
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var index = 10; index < 1990; index++)
            {
                exchange.Push(events[index], output);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first run fills the pools, and a collection can empty them again.
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ => Measure()));
    }
}
