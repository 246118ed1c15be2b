using System.Text.Json.Nodes;

namespace Citations.Testing;

public sealed partial class ClientView
{
    private void ReadAnthropic(JsonNode data)
    {
        var index = (int?)data["index"] ?? 0;
        switch ((string?)data["type"])
        {
            case "message":
                Items(data["content"]).ToList().ForEach(OpenBlock);
                break;
            case "content_block_start":
                Require(index == _blocks && _openBlocks.Add(index), "a gap in the block indexes");
                OpenBlock(data["content_block"]!);
                break;
            case "content_block_delta":
                Require(_openBlocks.Contains(index), "a delta outside its block");
                Citations.AddRange(data["delta"]!["citation"] is { } citation ? [citation] : []);
                if (data["delta"]!["text"] is { } text)
                {
                    Append(0, index, text);
                }

                break;
            case "content_block_stop":
                Require(_openBlocks.Remove(index), "a stop without a start");
                break;
            case "message_stop":
                Require(_openBlocks.Count == 0, "a block that never stops");
                break;
        }
    }

    private void OpenBlock(JsonNode block)
    {
        if ((string?)block["type"] == "text")
        {
            Append(0, _blocks, block["text"]);
            Citations.AddRange(Items(block["citations"]));
        }

        _blocks++;
    }

    private void ReadResponses(JsonNode data)
    {
        var part = ((int?)data["output_index"] ?? 0) * 100 + ((int?)data["content_index"] ?? 0);
        switch ((string?)data["type"])
        {
            case "response.output_text.delta":
                Require(!_openBlocks.Contains(-1 - part), "a delta after its text was done");
                Append(0, part, data["delta"]);
                break;
            case "response.output_text.annotation.added":
                Require((int)data["annotation_index"]! <= Events.TakeWhile(earlier => earlier != data).Count(earlier => earlier["annotation"] is not null), "a gap in the annotation indexes");
                break;
            case "response.output_text.done":
                ReadSnapshot(part, data);
                break;
            case "response.content_part.done" when (string?)data["part"]!["type"] == "output_text":
                ReadSnapshot(part, data["part"]!);
                break;
            case "response.output_item.done":
                ReadItem(part / 100, data["item"]!);
                break;
            case null or "response.completed" or "response.incomplete":
                Citations.Clear();
                Items((data["response"] ?? data)["output"]).Index().ToList().ForEach(pair => ReadItem(pair.Index, pair.Item));
                break;
        }
    }

    private void ReadItem(int index, JsonNode item)
    {
        foreach (var (position, part) in Items(item["content"]).Index().Where(pair => (string?)pair.Item["type"] == "output_text"))
        {
            ReadSnapshot(index * 100 + position, part);
            Citations.AddRange(Items(part["annotations"]));
        }
    }

    private void ReadSnapshot(int part, JsonNode snapshot)
    {
        _openBlocks.Add(-1 - part);
        _texts.TryAdd((0, part), (string)snapshot["text"]!);
        Require(_texts[(0, part)] == (string?)snapshot["text"], "a snapshot that differs from its deltas");
    }

    private void ReadGemini(JsonNode data)
    {
        foreach (var candidate in Items(data["candidates"]))
        {
            Require(candidate["content"]?["parts"] is not JsonArray { Count: 0 }, "a candidate with empty parts");
            Items(candidate["content"]?["parts"]).Where(part => (bool?)part["thought"] != true).ToList().ForEach(part => Append((int?)candidate["index"] ?? 0, 0, part["text"]));
            Citations.AddRange(Items(candidate["groundingMetadata"]?["groundingSupports"]));
            Citations.AddRange(Items(candidate["citationMetadata"]?["citationSources"] ?? candidate["citationMetadata"]?["citations"]));
        }
    }

    private void ReadCohere(JsonNode data)
    {
        var message = data["delta"]?["message"];
        switch ((string?)data["type"])
        {
            case null:
                Items(data["message"]?["content"]).ToList().ForEach(OpenBlock);
                Citations.AddRange(Items(data["message"]?["citations"]));
                break;
            case "content-start":
                _openBlocks.Add((int)data["index"]!);
                OpenBlock(message!["content"]!);
                break;
            case "content-delta" when message!["content"]!["text"] is { } text:
                Require(_openBlocks.Contains((int)data["index"]!), "a delta outside its block");
                Append(0, _blocks - 1, text);
                break;
            case "content-end":
                _openBlocks.Remove((int)data["index"]!);
                break;
            case "citation-start":
                Citations.Add(message!["citations"]!);
                break;
        }
    }

    private void ReadChat(JsonNode data)
    {
        Require(data["choices"] is JsonArray || data["error"] is not null, "a chunk without choices");
        var isPlain = Events.Count == 1 && data["choices"]?[0]?["message"] is not null;
        foreach (var choice in Items(data["choices"]))
        {
            var (index, message) = ((int)choice["index"]!, choice[isPlain ? "message" : "delta"]!);
            foreach (var text in message["content"] is JsonArray chunks ? Items(chunks).Select(chunk => chunk["text"]) : [message["content"]])
            {
                Append(index, 0, text);
            }

            Citations.AddRange(Items(message["annotations"]));
            Require(isPlain || (string?)choice["message"]?["content"] is null or "" || (string?)choice["message"]!["content"] == TextOf(index), "a message that differs from its deltas");
        }
    }

    private void ReadInteractions(JsonNode data)
    {
        var index = (int?)data["index"] ?? 0;
        switch ((string?)data["event_type"])
        {
            case "step.start":
                Require(index == _blocks++ && _openBlocks.Add(index), "a gap in the step indexes");
                break;
            case "step.delta":
                Require(_openBlocks.Contains(index), "a delta outside its step");
                ReadContent(index, data["delta"]!);
                break;
            case "step.stop":
                Require(_openBlocks.Remove(index), "a stop without a start");
                break;
            case null:
                var outputs = Items(data["steps"]).Where(step => (string?)step["type"] == "model_output");
                outputs.SelectMany(step => Items(step["content"])).ToList().ForEach(content => ReadContent(_blocks++, content));
                break;
        }
    }

    private void ReadContent(int index, JsonNode content)
    {
        Citations.AddRange(Items(content["annotations"]));
        if ((string?)content["type"] == "text")
        {
            Append(0, index, content["text"]);
        }
    }

    private void ReadConverse(JsonNode data)
    {
        foreach (var (index, block) in Items(data["output"]?["message"]?["content"]).Index())
        {
            var texts = Items(block["citationsContent"]?["content"]).Append(block).Select(piece => piece["text"]);
            texts.OfType<JsonNode>().ToList().ForEach(text => Append(0, index, text));
            Citations.AddRange(Items(block["citationsContent"]?["citations"]));
        }

        _blocks = (int?)data["contentBlockStop"]?["contentBlockIndex"] + 1 ?? (data["messageStop"] is null ? _blocks : -1);
        if (data["contentBlockDelta"] is { } delta)
        {
            Require((int)delta["contentBlockIndex"]! == _blocks, "a delta outside its block");
            Citations.AddRange(delta["delta"]!["citation"] is { } citation ? [citation] : []);
            if (delta["delta"]!["text"] is { } text)
            {
                Append(0, _blocks, text);
            }
        }
    }

    private void ReadKnowledgeBase(JsonNode data)
    {
        Append(0, 0, data["output"]?["text"]);
        Citations.AddRange(Items(data["citations"]));
        if (data["citation"] is { } citation)
        {
            Require(JsonNode.DeepEquals(citation["generatedResponsePart"], citation["citation"]!["generatedResponsePart"]), "two copies that differ");
            Citations.Add(citation);
        }
    }

    private void ReadOllama(JsonNode data)
    {
        Require(_blocks == 0, "a line after the last");
        Append(0, 0, data["message"]?["content"] ?? data["response"]);
        _blocks = (bool?)data["done"] == false ? 0 : 1;
    }
}
