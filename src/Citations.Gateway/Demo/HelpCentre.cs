namespace Citations.Gateway.Demo;

/// <summary>A page that the made-up shop's assistant can retrieve.</summary>
internal sealed record Article(string Slug, string Title, string Text)
{
    public string Url => $"https://shop.example/{Slug}";
}

/// <summary>A sentence of an answer, the article that it comes from, and a version with a wrong number.</summary>
internal sealed record Sentence(string Text, string? Slug = null, string? Slip = null);

internal sealed record Topic(string Question, string[] Retrieved, params Sentence[] Answer);

/// <summary>The made-up shop's articles, and what its customers ask.</summary>
internal static class HelpCentre
{
    public static IReadOnlyList<Article> Articles { get; } =
    [
        new("returns", "Returns policy", """
            We want you to be happy with what you bought. Unused items can be returned free of charge within 30 days of delivery. Keep the
            original packaging if you can. Personalised items cannot be returned.
            """),
        new("refunds", "Refunds", """
            We inspect every parcel on the day that it arrives. Refunds reach your original payment method within 5 business days. Gift cards
            are refunded as store credit.
            """),
        new("shipping", "Shipping rates", """
            Standard shipping costs 4 euros and takes 3 days. Orders over 50 euros ship free. Express shipping costs 12 euros, and arrives the
            next morning if you order before noon.
            """),
        new("abroad", "Delivery abroad", """
            We deliver to 27 countries in Europe. Parcels to Norway and Switzerland may be charged customs duties, which the recipient pays.
            """),
        new("warranty", "Warranty", """
            Electrical appliances have a warranty of two years from the day of sale. The warranty does not cover limescale damage. To make a
            claim, send us a photo and your order number.
            """),
        new("descaling", "Caring for your kettle", """
            Hard water leaves a white crust. Descale the kettle with citric acid every 4 weeks. The filter behind the spout can be washed by
            hand. Never put the base in water.
            """),
        new("orders", "Changing an order", """
            An order can be changed or cancelled within 2 hours, on the Orders page of your account. After that the warehouse has packed it.
            """),
        new("returns-2019", "Holiday returns, 2019", "Presents bought in December 2019 could be exchanged in our shops until the end of January."),
        new("careers", "Working with us", "Our warehouse in Porto hires seasonal staff each autumn. Applications open in September."),
    ];

    public static IReadOnlyList<Topic> Topics { get; } =
    [
        new(
            "The kettle I bought is too small. Can I send it back, and when do I get my money?",
            ["returns", "refunds", "shipping", "returns-2019", "warranty"],
            new("Yes, that should be no trouble."),
            new("Unused items can be returned free of charge within 30 days of delivery", "returns", "45 days"),
            new("Keep the original packaging if you can", "returns"),
            new("\n\nWe inspect the parcel on the day it arrives", "refunds"),
            new("Your refund then reaches your original payment method within five business days", "refunds"),
            new("\n\nIf you order a larger kettle, orders over €50 ship free", "shipping")),
        new(
            "How much is shipping?",
            ["shipping", "abroad", "orders", "careers"],
            new("Standard shipping costs €4 and takes three days", "shipping"),
            new("Express shipping costs 12 euros", "shipping", "9 euros")),
        new(
            "Do you deliver to Norway?",
            ["abroad", "shipping", "careers"],
            new("Yes, we deliver to 27 countries in Europe", "abroad", "32 countries"),
            new("Parcels to Norway may be charged customs duties, which you would pay", "abroad")),
        new(
            "My kettle stopped working after a year. Is it covered?",
            ["warranty", "descaling", "returns"],
            new("It should be."),
            new("Electrical appliances have a warranty of 24 months", "warranty", "36 months"),
            new("Limescale damage is not covered", "warranty"),
            new("To make a claim, send us a photo and your order number", "warranty")),
        new(
            "There is a white crust inside my kettle. What should I do?",
            ["descaling", "warranty"],
            new("Descale it with citric acid every 4 weeks", "descaling", "6 weeks"),
            new("You can wash the filter behind the spout by hand", "descaling")),
        new(
            "I ordered the wrong colour ten minutes ago. Can I still change it?",
            ["orders", "returns", "returns-2019"],
            new("An order can be changed within 2 hours, on the Orders page of your account", "orders", "24 hours"),
            new("If it has been packed, you can return the unused item free of charge", "returns")),
        new("Thanks, that is all I needed!", [], new Sentence("You are welcome. Enjoy your tea!")),
    ];
}
