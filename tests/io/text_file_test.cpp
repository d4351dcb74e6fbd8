#include "io/text_file.hpp"

#include "io/output_file.hpp"
#include "io/table/number_text.hpp"
#include "io/toml_file.hpp"
#include "reading.hpp"

namespace vecgame::detail {
namespace {

using test::BadFile;
using test::refusal_of;
using testing::HasSubstr;

std::string text_of(std::string bytes) {
  InputFile file = InputFile::in_memory("f.csv", std::move(bytes));
  return read_text(file);
}

std::string wide_bytes(std::u32string_view text, std::size_t unit, bool big_endian) {
  std::string bytes;
  for (const char32_t code : text) {
    for (std::size_t i = 0; i < unit; ++i)
      bytes += static_cast<char>(code >> 8 * (big_endian ? unit - 1 - i : i));
  }
  return bytes;
}

TEST(TextFile, GivesTheSameTextHoweverItWasSaved) {
  for (const std::string& bytes :
       {std::string("\uFEFFcafé,1\n2,3\n"), std::string("café,1\r\n2,3\r\n"),
        std::string("café,1\r2,3\r"), std::string("café,1\r\r\n2,3\r\r\n\x1A"),
        wide_bytes(U"\uFEFFcafé,1\r\n2,3\n", 2, false),
        wide_bytes(U"\uFEFFcafé,1\n2,3\n", 2, true)}) {
    EXPECT_EQ(text_of(bytes), "café,1\n2,3\n") << printable(bytes);
  }
}

TEST(TextFile, RefusesAnotherEncodingOrKindOfFileWithThePlaceAndTheCure) {
  for (const BadFile& bad : {BadFile{"müd,1\ncaf\xE9,2", "UTF-8, from line 2, column 4 on"},
                             {wide_bytes(U"1,2\n3,4\n", 2, false), "save it as UTF-8"},
                             {wide_bytes(U"\uFEFF1,2\n3,4\n", 4, false), "save it as UTF-8"},
                             {std::string("PK\x03\x04\x14\0", 6), "a workbook as"},
                             {"\xD0\xCF\x11\xE0", "a workbook as"},
                             {"\x1F\x8B\x08", "compressed"},
                             {std::string("1,2\n3,\0\0\0\0", 10), "line 2, column 3"}}) {
    EXPECT_THAT(refusal_of([&] { text_of(bad.text); }), HasSubstr(bad.cause));
  }
  EXPECT_THAT(refusal_of([] { read_text("."); }), HasSubstr("it is a folder"));
  EXPECT_THAT(refusal_of([] { read_text("/dev/zero"); }), HasSubstr("not a text file"));
}

TEST(TextFile, PrintableDisarmsControlCharacters) {
  EXPECT_EQ(printable("a\x1B[2J\n\u009B\xFF é"), R"(a\x1b[2J\x0a\u009b\xff é)");
  EXPECT_EQ(printable(std::string{'\xE2', '\x80', '\xAE'}), R"(\u202e)");
}

TEST(CsvText, IsNeverAFormula) {
  EXPECT_EQ(csv_text("plain"), "plain");
  for (const std::string start : {"=", "+", "-", "@", " ="})
    EXPECT_EQ(csv_text(start + "A1"), '\'' + start + "A1");
  EXPECT_EQ(csv_text("a;=\"b\""), R"("a;=""b""")");
  EXPECT_EQ(csv_text("\t=1"), R"(\x09=1)");
}

TEST(NumberText, ReadsNumbersAsPeopleWriteThem) {
  for (const char* text : {"-1234.5", "\u22121234.5", "\u20131,234.50", "(1 234.5)", "-1'234.5",
                           "-$1,234.5", "-1.2345D+03", "-123450%", "－１２３４．５"}) {
    EXPECT_EQ(parse_number(text, '.'), -1234.5) << text;
  }
  for (const char* text : {"1234,5", "+1.234,5", "1\u202F234,5 €", "1,2345E3"}) {
    EXPECT_EQ(parse_number(text, ','), 1234.5) << text;
  }
}

TEST(NumberText, RefusesWhatIsNotOneNumber) {
  for (const char* text :
       {"", "-", ".", "1 2", "1,2", "0,123", "12,3456", "1.2.3", "1.5,000", "--1", "+-1", "1e",
        "1/2/3", "0x10", "1$2", "5 m", "2024-01-02", "(-1)", "%"}) {
    EXPECT_EQ(parse_number(text, '.'), std::nullopt) << text;
  }
}

TEST(TomlFile, KeepsStringsAndKnowsTheirLines) {
  const toml::table table = parse_toml("a = -1.5 # it's [\nb = \"x\"\nc = 'a\u2212b'", "f.toml");
  EXPECT_EQ(setting_value(*table.get("c")), SettingValue(std::string("a\u2212b")));
  EXPECT_EQ(place_of(*table.get("c")), "f.toml:3");
}

TEST(TomlFile, RefusesWithThePlaceAndTheCure) {
  std::string dotted, quoted;
  for (int i = 0; i < 100'000; ++i) {
    dotted += "a.";
    quoted += "\"=,\".";
  }
  for (const BadFile& bad : {BadFile{dotted + "a = 1", "nested too deeply"},
                             {'[' + quoted + "a]", "nested too deeply"},
                             {"a = " + std::string(100'000, '['), "nested too deeply"},
                             {"a = 1\nb = 0,5", "f.toml:2: "},
                             {"b = 0,5", "with a point"},
                             {"a = 1\nb = \u22121.5", "f.toml:2: "},
                             {"b = \u201Cx\u201D", "f.toml:1: "},
                             {"b = ring", "in quotes"},
                             {R"(b = "C:\my\a.csv")", "single quotes"}}) {
    EXPECT_THAT(refusal_of([&] { parse_toml(bad.text, "f.toml"); }), HasSubstr(bad.cause));
  }
}

}  // namespace
}  // namespace vecgame::detail
