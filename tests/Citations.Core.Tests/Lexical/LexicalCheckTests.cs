using Citations.Core.Lexical;
using Citations.Core.Wording;

namespace Citations.Core.Tests.Lexical;

public class LexicalCheckTests
{
    private const string Returns = "Orders ship from our Porto warehouse. Items can be returned free of charge within 30 days. Gifts have no receipt.";

    [Fact]
    public void Finding_names_what_is_lacking_and_the_closest_sentence()
    {
        var finding = Check("Items can be returned within 45 days in Lisbon.", Returns);

        Assert.Equal((SupportResult.Unsupported, "lexical"), (finding.Result, finding.By));
        Assert.Equal("The passage lacks: 45 days, Lisbon. It has: 30 days.", finding.Detail);
        Assert.Equal("Items can be returned free of charge within 30 days.", finding.Evidence);
        Assert.InRange(finding.Score, 0, 0.499);
    }

    [Theory]
    [InlineData("The plant made 1,500 pumps.", "The plant made 1500 pumps.")]
    [InlineData("The plant made 1.500 pumps.", "The plant made 1 500 pumps.")]
    [InlineData("The plant made twenty-five pumps.", "The plant made 25 pumps.")]
    [InlineData("The plant earned $2.5 million.", "The plant earned 2,500,000 dollars.")]
    [InlineData("The plant earned $3M last spring.", "The plant earned USD 3 million last spring.")]
    [InlineData("The plant's output rose by 12%.", "The plant's output rose by twelve per cent.")]
    [InlineData("The plant opened on March 5, 2021.", "The plant opened on 2021-03-05.")]
    [InlineData("The plant opened on the 5th of March 2021.", "The plant opened on Mar 5, 2021.")]
    [InlineData("The plant closes its gates at 6 pm.", "The plant closes its gates at 18:00.")]
    [InlineData("The pump's warranty lasts 24 months.", "The pump's warranty lasts two years.")]
    [InlineData("The pump's warranty lasts 12 months.", "The pump's warranty lasts a year.")]
    [InlineData("The pipe is 5 km long.", "The pipe is 5,000 metres long.")]
    [InlineData("The water is kept at 212 °F.", "The water is kept at 100°C.")]
    [InlineData("The town has about 12,000 people.", "The town has 12,340 people.")]
    [InlineData("The freezer is kept at -18°C.", "The freezer is kept at −0.4 °F.")]
    [InlineData("The freezer is kept at **-18°C**.", "The freezer is kept at minus 18 degrees Celsius.")]
    [InlineData("The freezer is kept at –18°C.", "The freezer is kept at:-18 °C.")]
    [InlineData("The fridge is kept at 2°C to 8°C.", "The fridge is kept at 2°C -8°C.")]
    [InlineData("The room is kept at 20°C to 25°C.", "The room is kept at 20°c-25°c.")]
    [InlineData("冷藏温度为2℃至8℃。", "冷藏温度为2度-8℃。")]
    [InlineData("The sensor is accurate to ±0.5°C.", "The sensor is accurate to +/-0.5°C.")]
    [InlineData("The sensor is accurate to ±2°C.", "The sensor is accurate to plus or minus 2°C.")]
    [InlineData("Water boils at 100°C.", "Water boils at a fixed point–100°C at sea level.")]
    [InlineData("The plant's output rose by 12.4%.", "The plant's output rose by 12.35%.")]
    [InlineData("The plant employs over **500 people**.", "The plant employs 540 people.")]
    [InlineData("The plant employs 500+ people.", "The plant employs 540 people.")]
    [InlineData("The app has more than 100 million users.", "The app has 100+ million users.")]
    [InlineData("The app has 10k+ active users.", "The app has 11,000 active users.")]
    [InlineData("The plant made 150 pumps.", "The plant made a hundred and fifty pumps.")]
    [InlineData("The plant made 2,550 pumps.", "The plant made two thousand five hundred and fifty pumps.")]
    [InlineData("The plant made 250,000 pumps.", "The plant made two hundred fifty thousand pumps.")]
    [InlineData("The plant makes 200 to 500 pumps.", "The plant makes between two hundred and five hundred pumps.")]
    [InlineData("The plant earns $2 million to $3 million each spring.", "The plant earns $2-$3 million each spring.")]
    [InlineData("The plant earns $2 million to $3 million each spring.", "The plant earns $2-3M each spring.")]
    [InlineData("The plant made two hundred and fifty pumps.", "The plant made 250 pumps.")]
    [InlineData("The plant earns $2-3 million each spring.", "The plant earns $2 million to $3 million each spring.")]
    [InlineData("Delivery usually takes 1-2 weeks.", "Delivery usually takes 7 to 14 days.")]
    [InlineData("Delivery usually takes two weeks.", "Delivery usually takes 10 business days.")]
    [InlineData("Delivery usually takes 48 hours.", "Delivery usually takes 2 business days.")]
    [InlineData("The plant closes its gates at 6 P.M.", "The plant closes its gates at 18:00.")]
    [InlineData("The plant first opened in the 1800s.", "The plant first opened in 1854.")]
    [InlineData("A new pump costs 500,000 rupees.", "A new pump costs ₹5,00,000.")]
    [InlineData("The plant first opened in the 1990s.", "The plant first opened in 1994.")]
    [InlineData("The plant employs more than 100 people.", "The plant employs 112 people.")]
    [InlineData("Second, the cafés were organized by city.", "The cafe was organised by the cities.")]
    [InlineData("According to Source 2, the plant makes [pumps](https://a.test/77) [3].", "The plant makes pumps.")]
    [InlineData("商品可以在三十天内免费退货。", "所有商品均可在30天内免费退货，运费由我们承担。")]
    [InlineData("商品は３０日以内に返品できます。", "ご購入の商品は30日以内であれば返品が可能です。")]
    [InlineData("상품은 30일 이내에 반품할 수 있습니다.", "구매하신 상품의 반품은 30일 이내에 가능합니다.")]
    [InlineData("คืนสินค้าได้ภายใน 30 วัน", "ลูกค้าสามารถคืนสินค้าได้ภายใน 30 วันหลังจากซื้อ")]
    [InlineData("Товары можно вернуть в течение 30 дней.", "Любой товар можно вернуть бесплатно в течение 30 дней.")]
    public void Another_spelling_of_the_same_thing_matches(string claim, string passage) => Is(SupportResult.Matches, claim, passage);

    [Theory]
    [InlineData("The plant made 1,500 pumps.", "The plant made 1,050 pumps.")]
    [InlineData("The plant earned $2.5 billion.", "The plant earned $2.5 million.")]
    [InlineData("The pump's warranty lasts two years.", "The pump's warranty lasts two months.")]
    [InlineData("The plant first opened in 2012.", "The plant first opened in 2021.")]
    [InlineData("The plant opened on March 5, 2021.", "The plant opened on April 5, 2021.")]
    [InlineData("Drivers must be at least 21 years old.", "Drivers must be at least 18 years old.")]
    [InlineData("Orders over $60 ship free.", "Orders over $55 ship free.")]
    [InlineData("The server listens on port 8000.", "The server listens on port 8080.")]
    [InlineData("The library needs Python 3.1.", "The library needs Python 3.12.")]
    [InlineData("A new pump costs $1,500.", "A new pump costs $1.50.")]
    [InlineData("The freezer is kept at -5°C.", "The freezer is kept at 5°C.")]
    [InlineData("冷冻室的温度应保持为-18℃。", "冷冻室的温度应保持为18℃。")]
    [InlineData("The role needs 10+ years of experience.", "The role needs 10 months of experience.")]
    [InlineData("Parking costs 20 euros a day here", "Parking costs 5 euros a day here.")]
    [InlineData("Laut der Richtlinie beträgt die Garantie für das Gerät 5 Jahre", "Die Garantie für das Gerät beträgt 2 Jahre.")]
    [InlineData("The pump stops when the pressure is above 80 bar.", "The pump stops when the pressure is above 30 bar.")]
    [InlineData("New staff are given 40 days of holiday.", "New staff are given 25 days of holiday.")]
    [InlineData("Delivery usually takes **10** days.", "Delivery usually takes **10** hours.")]
    [InlineData("Delivery usually takes 7 business days.", "Delivery usually takes 5 business days.")]
    [InlineData("The daily dose is 500 \u03bcg.", "The daily dose is 500 mg.")]
    [InlineData("The daily dose is 5 mg.", "The daily dose is 5 mcg.")]
    [InlineData("Delivery usually takes 3 business days.", "Delivery usually takes 3 weeks.")]
    [InlineData("The plant opens its gates at 9 p.m.", "The plant opens its gates at 9 am.")]
    [InlineData("The plant opened on March 5, 2025.", "The plant opened on May 3, 2025.")]
    [InlineData("A new pump costs 40 euros.", "A new pump costs $40.")]
    [InlineData("Spring tides follow the new moon.", Returns)]
    [InlineData("商品可以在45天内免费退货。", "所有商品均可在30天内免费退货，运费由我们承担。")]
    [InlineData("大潮出现在新月和满月之后。", "所有商品均可在30天内免费退货，运费由我们承担。")]
    [InlineData("Die Ware kann innerhalb von 45 Tagen zurückgegeben werden.", "Die Ware kann innerhalb von 30 Tagen zurückgegeben werden.")]
    public void Wrong_number_or_wrong_source_is_unsupported(string claim, string passage) => Is(SupportResult.Unsupported, claim, passage);

    [Theory]
    [InlineData("Items cannot be returned free of charge.", Returns, "denies")]
    [InlineData("Orders ship from our Lisbon warehouse.", Returns, "lacks: Lisbon.")]
    [InlineData("商品不可以在30天内退货。", "所有商品可以在30天内退货。", "denies")]
    [InlineData("The plant employs over 100 people.", "The plant employs 140 people.", "lacks: 100.")]
    [InlineData("The ferry crossing takes 90 minutes.", "The ferry crossing takes 1 hour 30 minutes.", "lacks: 90 minutes.")]
    [InlineData("Die Garantie für das Gerät beträgt 2 Jahre.", "Die Garantie für das Gerät beträgt 24 Monate.", "lacks: 2.")]
    [InlineData("The ferry crossing takes 1 hour and 30 minutes.", "The ferry crossing takes 90 minutes.", "lacks: 1 hour, 30 minutes.")]
    [InlineData("The town has 12,300 people.", "The town has 12,345 people.", "lacks: 12,300.")]
    [InlineData("The town has 1,200,000 people.", "The town has 1,214,345 people.", "lacks: 1,200,000.")]
    [InlineData("The plant employs 487 people.", "The plant employs about 500 people.", "lacks: 487.")]
    [InlineData("Delivery usually takes no more than 14 days.", "Delivery usually takes 10 days.", "14 days.")]
    [InlineData("The ferry crossing takes 90 minutes.", "The ferry crossing takes 1 hour, 30 minutes.", "lacks: 90 minutes.")]
    [InlineData("The ferry crossing takes 90 minutes.", "The ferry crossing takes 1h 30min.", "lacks: 90 minutes.")]
    [InlineData("The ferry crossing takes 90 minutes.", "The ferry crossing takes 1h30min.", "lacks: 90 minutes.")]
    [InlineData("You have 30 days to send it back.", Returns, "lacks: send")]
    [InlineData("Spring tides follow the new moon, while", Returns, "only introduce")]
    [InlineData("根据港口提供的潮汐资料", "所有商品可以在30天内退货。", "only introduce")]
    [InlineData("Laut der Richtlinie unseres Hafens", "Die Ware kann innerhalb von 30 Tagen zurückgegeben werden.", "only introduce")]
    [InlineData("The tide tables can be found here", Returns, "only introduce")]
    [InlineData("You can find more details in", Returns, "only introduce")]
    [InlineData("As the tide almanac explains", Returns, "only introduce")]
    [InlineData("The sources do not say whether spring tides are predicted.", Returns, "do not say")]
    [InlineData("Blue kettles", Returns, "too short")]
    [InlineData("According to the tide almanac of the harbour", Returns, "only introduce")]
    [InlineData("Spring tides follow the new moon.", "Items can be returned free of charge within…", "only a piece")]
    [InlineData("Die Ware kann innerhalb von 45 Tagen kostenlos zurückgegeben werden.", Returns, "languages")]
    [InlineData("Los artículos se pueden devolver sin coste en un mes.", Returns, "languages")]
    [InlineData("商品可以在一个月内免费退货。", Returns, "languages")]
    [InlineData("You may send things back at no cost.", "ご購入の商品は30日以内であれば返品が可能です。", "languages")]
    [InlineData("Les articles sont remboursés dans le mois qui suit.", "Los productos se pueden devolver sin coste en un mes.", "languages")]
    public void Doubt_is_unsure_and_says_why(string claim, string passage, string why) =>
        Assert.Contains(why, Is(SupportResult.Unsure, claim, passage).Detail);

    [Theory]
    [InlineData("-5°C")]
    [InlineData("minus 5°C")]
    public void Detail_has_a_numbers_sign(string number) =>
        Assert.Equal($"The passage lacks: {number}. It has: 5°C.", Check($"It is kept at {number}.", "It is kept at 5°C.").Detail);

    [Fact]
    public void Word_that_is_also_a_sign_is_named_once() =>
        Assert.Equal("The passage lacks: Ponds freeze, minus 5°C.", Check("Ponds freeze at minus 5°C.", Returns).Detail);

    [Fact]
    public void Contradiction_in_the_same_words_is_not_seen() => Is(SupportResult.Matches, "Porto is larger than Lisbon.", "Lisbon is larger than Porto.");

    [Fact]
    public void Claim_of_more_terms_than_are_followed_is_never_called_either()
    {
        var claim = string.Join(' ', Enumerable.Range(100, 200));

        Is(SupportResult.Unsure, claim, claim);
        Is(SupportResult.Unsure, claim, Returns);
    }

    [Fact]
    public void Any_text_gets_a_finding_and_skipping_words_misses_none()
    {
        var random = new Random(1);
        string[] pieces =
        [
            " ", " ", ", ", ".", "\n", "a", "ton", "Ton", "twoTons", "one", "é", "9", "0.5", "1,000",
            "%", "$", "万", "三", "の", "น", "\ud83d", "[1]", "-", ":", "+", "°C", " hundred", " thousand", "minus ", "零下",
        ];
        string Text(int length) => string.Concat(random.GetItems(pieces, length));
        for (var round = 0; round < 3000; round++)
        {
            var (claim, passage) = (new Claim(Text(random.Next(30)), SupportModel.Shipped), Text(random.Next(200)));
            TermSet found = default;
            for (var reader = new TermReader(passage, claim.Terms); reader.MoveNext();)
            {
                found |= reader.Found;
            }

            Assert.InRange(LexicalCheck.Of(claim, new(passage.AsMemory())).Score, 0, 1);
            Assert.Equal(found, Overlap.Of(claim.Terms, passage).Anywhere);
        }
    }

    [Fact]
    public void Shipped_table_fits_the_stems_that_the_code_makes()
    {
        int RarityOf(string word) => SupportModel.Shipped.Rarity.Of(Stems.Of(word, isEnglish: true));

        Assert.True(RarityOf("used") < RarityOf("cities") && RarityOf("cities") < Rarity.Rarest);
    }

    private static SupportFinding Check(string claim, string passage) => LexicalCheck.Of(new Claim(claim, SupportModel.Shipped), new(passage.AsMemory()));

    private static SupportFinding Is(SupportResult expected, string claim, string passage)
    {
        var finding = Check(claim, passage);
        Assert.True(finding.Result == expected, $"{finding}");
        return finding;
    }
}
