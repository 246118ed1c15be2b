using System.Text;
using Citations.Core.Json;

namespace Citations.Core.Tests.Bodies;

public class JsonNameTests
{
    private const string Json = """{"":1,"Text":2,"t\u0065st":3,"inner":{"deep":4,"plain":["name"]},"tent":5,"tent":6}""";

    [Theory]
    [InlineData("", 1)]
    [InlineData("text", 2)]
    [InlineData("TEST", 3)]
    [InlineData("tent", 5)]
    [InlineData("tell", null)]
    [InlineData("deep", null)]
    public void Name_is_found_in_any_case_or_spelling_and_only_in_its_own_object(string name, int? value) => Assert.Equal(value, Root[name].Int);

    [Fact]
    public void Only_an_object_has_names()
    {
        Assert.Equal(4, Root["inner"]["deep"].Int);
        Assert.True(Root["inner"]["plain"]["name"].IsMissing);
        Assert.All(Root.Names, name => Assert.True(name["text"].IsMissing));
    }

    private static JsonSlice Root => new JsonIndex().Parse(Encoding.UTF8.GetBytes(Json));
}
