using System.Text;
using Citations.Core.Records;
using Citations.Sinks.Queries;
using Google.Protobuf;

namespace Citations.Sinks.SinkTypes.Otlp;

/// <summary>
/// Sends each record as a log event over OTLP/HTTP. The OpenTelemetry SDK's exporter is not used: it queues in memory,
/// hides the receiver's answer, and drops a trace id that comes without a span id. The numbers are logs.proto's field numbers.
/// </summary>
internal sealed class OtlpSink(HttpDestination destination, string serviceName) : ICitationSink, IDisposable
{
    private const int Info = 9;
    private const int Warn = 13;

    public async Task WriteAsync(IReadOnlyList<CitationRecord> records, CancellationToken cancellationToken)
    {
        var resource = new Message().Add(1, Attribute("service.name", serviceName));
        var scopeLogs = records.Aggregate(new Message().Add(1, new Message().Add(1, "Citations")), (logs, record) => logs.Add(2, LogRecord(record)));
        var request = new Message().Add(1, new Message().Add(1, resource).Add(2, scopeLogs));
        using var answer = await destination.PostAsync(request.ToArray(), "application/x-protobuf", [], cancellationToken);
        if (await PartialSuccess.RejectedAsync(answer, cancellationToken) is > 0 and var rejected)
        {
            // The collector's own message can quote a record.
            throw new SinkRefusedException($"the collector rejected {rejected} of {records.Count} records");
        }
    }

    public void Dispose() => destination.Dispose();

    private static Message LogRecord(CitationRecord record)
    {
        var nanoseconds = (ulong)(record.CreatedAt - DateTimeOffset.UnixEpoch).Ticks * 100;
        var log = new Message()
            .AddTime(1, nanoseconds)
            .AddNumber(2, record.IsWrong ? Warn : Info)
            .Add(5, new Message().Add(1, Encoding.UTF8.GetString(RecordJson.Serialize(record))))
            .AddTime(11, nanoseconds)
            .Add(12, "citations.record");
        (string Name, string? Value)[] attributes =
        [
            ("log.record.uid", record.Id), ("citations.exchange_id", record.ExchangeId), ("citations.route", record.Route), ("citations.role", WireName.Of(record.Role)),
            ("citations.type", record.Type), ("citations.verdict", record.Verdict is { } verdict ? WireName.Of(verdict) : null), ("citations.url", record.Url),
            ("citations.support", record.Support is { } support ? WireName.Of(support) : null),
            ("gen_ai.response.id", record.ResponseId), ("gen_ai.response.model", record.Model),
        ];
        log = attributes.Where(attribute => attribute.Value is not null).Aggregate(log, (message, attribute) => message.Add(6, Attribute(attribute.Name, attribute.Value!)));
        return record.TraceId is { Length: 32 } traceId && traceId.All(char.IsAsciiHexDigit) ? log.Add(9, Convert.FromHexString(traceId)) : log;
    }

    private static Message Attribute(string name, string value) => new Message().Add(1, name).Add(2, new Message().Add(1, value));

    private sealed class Message
    {
        private readonly List<Action<CodedOutputStream>> _fields = [];

        public Message Add(int field, Message message) => Add(field, message.ToArray());

        public Message Add(int field, string text) => Add(field, Encoding.UTF8.GetBytes(text));

        public Message Add(int field, byte[] bytes) => Add(field, WireFormat.WireType.LengthDelimited, output => output.WriteBytes(UnsafeByteOperations.UnsafeWrap(bytes)));

        public Message AddNumber(int field, int number) => Add(field, WireFormat.WireType.Varint, output => output.WriteInt32(number));

        public Message AddTime(int field, ulong nanoseconds) => Add(field, WireFormat.WireType.Fixed64, output => output.WriteFixed64(nanoseconds));

        public byte[] ToArray()
        {
            using var bytes = new MemoryStream();
            using (var output = new CodedOutputStream(bytes, bufferSize: 128, leaveOpen: true))
            {
                _fields.ForEach(write => write(output));
            }

            return bytes.ToArray();
        }

        private Message Add(int field, WireFormat.WireType type, Action<CodedOutputStream> write)
        {
            _fields.Add(output => output.WriteTag(field, type));
            _fields.Add(write);
            return this;
        }
    }
}
