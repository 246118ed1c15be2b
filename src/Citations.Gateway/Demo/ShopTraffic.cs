using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Citations.Gateway.Demo;

/// <summary>Makes up the traffic of a shop's assistant, with two models and two prompts. The small model and the first prompt cite worse.</summary>
internal sealed partial class ShopTraffic(Random random)
{
    private static readonly string[] Instructions =
    [
        "Help the customer. Cite the sources like this: [1].",
        "Answer only from the sources. End each sentence with the number of the source that says so, like this: [1].",
    ];

    private int _topic;

    [GeneratedRegex(@"\d+ \w+")]
    private static partial Regex Quantity { get; }

    public Scene Next()
    {
        _topic = (_topic + random.Next(1, 3)) % HelpCentre.Topics.Count;
        var topic = HelpCentre.Topics[_topic];
        var (isSmall, prompt) = (random.Next(2) == 0, random.Next(Instructions.Length));
        var carelessness = (isSmall ? 3 : 1) * (prompt == 0 ? 2 : 1) / 100.0;
        var articles = topic.Retrieved.Select(slug => HelpCentre.Articles.First(article => article.Slug == slug)).ToList();
        var sources = articles.Select((article, index) =>
            $"[{index + 1}] {article.Title} ({article.Url})\n{article.Text.ReplaceLineEndings(" ")}");
        var model = isSmall ? "stand-in-small" : "stand-in-large";
        var request = new JsonObject
        {
            ["model"] = model,
            ["stream"] = true,
            ["messages"] = new JsonArray(
                new JsonObject { ["role"] = "system", ["content"] = string.Join("\n\n", sources.Prepend(Instructions[prompt])) },
                new JsonObject { ["role"] = "user", ["content"] = topic.Question }),
        };
        var cites = random.NextDouble() > 2 * carelessness;
        var sentences = topic.Answer.Select((sentence, index) =>
            (index == 0 || sentence.Text[0] == '\n' ? "" : " ") + Write(sentence, topic, cites, carelessness));
        var tokens = sentences.Select(text => JsonValue.Create(text).ToJsonString()[1..^1]);
        return Scene.Chat(topic.Question, request.ToJsonString(), [.. tokens], model) with
        {
            Labels = $"prompt=v{prompt + 1}",
            IsPaced = false,
        };
    }

    private string Write(Sentence sentence, Topic topic, bool cites, double carelessness)
    {
        if (sentence.Slug is null || !cites)
        {
            return sentence.Slug is null ? sentence.Text : $"{sentence.Text}.";
        }

        var (number, count) = (Array.IndexOf(topic.Retrieved, sentence.Slug) + 1, topic.Retrieved.Length);
        var text = sentence.Slip is { } slip && random.NextDouble() < 2 * carelessness
            ? Quantity.Replace(sentence.Text, slip, 1)
            : sentence.Text;
        number = (random.NextDouble() / carelessness) switch
        {
            < 1 => number % (count - 1) + 1,
            < 1.7 => count + 1,
            _ => number,
        };
        return $"{text} [{number}].";
    }
}
