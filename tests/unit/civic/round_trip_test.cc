// SPDX-License-Identifier: MPL-2.0
// Seeded properties of the codec and the XML code, with libxml2 and IANA's schema as the judge.
#include "tests/support/workspace.h"

#include <libxml/parserInternals.h>
#include <libxml/xmlschemas.h>
#include <random>

extern "C" {
#include "civic/hex/decode.h"
#include "civic/xml/xml.h"
}

using namespace support;

namespace {

class Property : public testing::Test {
protected:
    ~Property() override {
        base_arena_free(&arena_);
        xmlSchemaFree(schema_);
    }

    size_t below(size_t limit) { return random_() % limit; }
    string oneOf(const Strings &choices) { return choices[below(choices.size())]; }

    string value() {
        const Strings pieces = {"a",   "Straße", "東京", "<",    "&amp;", "]]>",
                                "\"'", "é",      "🏠",    "שלום", "0",     "x y"};
        string text = oneOf(pieces);
        for (size_t n = below(4); n > 0; n--) {
            text += oneOf({"", " "}) + oneOf(pieces);
        }
        return text;
    }

    void addValues(Options &elements, bool with_plc) {
        const size_t before = elements.size();
        const size_t sparse = 3 + below(30);
        for (int catype = 1; catype <= 39; catype = catype == 6 ? 16 : catype + 1) {
            if (catype == 29 ? with_plc : below(sparse) == 0) {
                elements.emplace_back(catype, value());
            }
        }
        for (size_t n = below(3) + (elements.size() == before + with_plc); n > 0; n--) {
            elements.emplace_back(40, oneOf({CIVIC_NS ":ext PN ", "urn:a n ", "urn:a größe ",
                                             "http://example.org/?a&b n "}) +
                                          value());
        }
    }

    // A payload in the order that docs/reference/profiles.md promises, made without our encoder.
    string randomPayload() {
        std::vector<std::pair<string, string>> languages = {
            {"de", ""},        {"en-GB", ""},  {"sr", "Cyrl"}, {"sr", "Latn"},
            {"zh-TW", "Hant"}, {"ja", "Jpan"}, {"fr", ""},     {"it", "Latn"}};
        std::shuffle(languages.begin(), languages.end(), random_);
        languages.resize(below(5));
        Options elements;
        bool plc = below(2) == 0;
        if (below(3) == 0) {
            addValues(elements, std::exchange(plc, false));
        }
        string in_force = "Latn";
        for (const auto &[language, script] : languages) {
            elements.emplace_back(0, language);
            if (!script.empty() || in_force != "Latn") {
                in_force = script.empty() ? "Latn" : script;
                elements.emplace_back(128, in_force);
            }
            addValues(elements, std::exchange(plc, false));
        }
        return payload(oneOf({"US", "AT", "JP"}), elements);
    }

    string toXml(const string &bytes) {
        base_findings findings{};
        civic_draft draft;
        base_buffer xml{};
        uint8_t what = 0;
        EXPECT_TRUE(civic_payload_decode(base_bytes_at(bytes.data(), bytes.size()), &what, &draft,
                                         &arena_, BASE_NOWHERE, &findings));
        EXPECT_TRUE(civic_xml_write(&xml, civic_draft_address(&draft), {}, CIVIC_XML_SHORTEST));
        string text = base_buffer_string(&xml);
        base_buffer_free(&xml);
        return text;
    }

    bool read(const string &xml, civic_draft &draft) {
        base_findings findings{};
        base_origin origin{};
        return civic_xml_read(base_bytes_at(xml.data(), xml.size()), false, &draft, nullptr,
                              &arena_, &origin, &findings);
    }

    // The schema imports the definition of xml:lang from the web; this stands in for it.
    static xmlParserInput *loadLocally(const char *url, const char *, xmlParserCtxt *parser) {
        static const char definition[] =
            "<schema xmlns='http://www.w3.org/2001/XMLSchema' "
            "targetNamespace='http://www.w3.org/XML/1998/namespace'>"
            "<attribute name='lang'><simpleType><union memberTypes='language'><simpleType>"
            "<restriction base='string'><length "
            "value='0'/></restriction></simpleType></union></simpleType></attribute></schema>";
        return contains(url, "://") ? xmlNewStringInputStream(parser, BAD_CAST definition)
                                    : xmlNewInputFromFile(parser, url);
    }

    bool schemaAccepts(const string &xml) {
        if (!schema_) {
            xmlSetExternalEntityLoader(loadLocally);
            xmlSchemaParserCtxt *parser =
                xmlSchemaNewParserCtxt(publicFile("specs/iana/civicAddr.xsd").c_str());
            schema_ = xmlSchemaParse(parser);
            xmlSchemaFreeParserCtxt(parser);
        }
        xmlDoc *document = xmlReadMemory(xml.data(), static_cast<int>(xml.size()), nullptr, nullptr,
                                         XML_PARSE_NONET | XML_PARSE_NOERROR);
        xmlSchemaValidCtxt *validator = xmlSchemaNewValidCtxt(schema_);
        xmlSchemaSetValidStructuredErrors(
            validator, [](void *, auto *) {}, nullptr);
        const bool valid = schema_ && document && xmlSchemaValidateDoc(validator, document) == 0;
        xmlSchemaFreeValidCtxt(validator);
        xmlFreeDoc(document);
        return valid;
    }

    void mutate(Strings &children) {
        const size_t at = below(children.size());
        string &child = children[at];
        const size_t end = child.find_first_of(" />");
        const size_t kind = below(7);
        if (kind == 0) {
            std::swap(child, children[below(children.size())]);
        } else if (kind == 1) {
            children.insert(children.begin() + static_cast<long>(below(children.size())),
                            string(child));
        } else if (kind == 2 && child[0] == '<' && isalpha(child[1]) && child[end] != ' ') {
            child.insert(
                end, oneOf({" xml:lang='de'", " xml:lang=''", " xml:lang=' fr '", " xml:lang='a_b'",
                            " xml:lang='abcdefghi'", " xml:lang='en-'", " xml:lang=' '", " id='1'",
                            " x:id='1'", " xmlns=''", " xmlns='urn:y'", " xmlns:y='urn:y'"}));
        } else if (kind == 3 && contains(child, "</")) {
            child.insert(child.rfind("</"),
                         oneOf({"<b/>", "<!--c-->", " \n", "x", "<![CDATA[]]>", "<?p?>"}));
        } else if (kind == 4) {
            children.insert(children.begin() + static_cast<long>(at),
                            oneOf({"text", " ", "<!--c-->", "<A7/>", "<a1/>", "<x:e/>", "<A2/>",
                                   "<civicAddress/>"}));
        } else if (kind == 5) {
            child = "<country>" + oneOf({"US", " US ", "us", "U", "USA", "U S", "", "U1", "ÜS"}) +
                    "</country>";
        }
    }

    std::mt19937 random_{4776};

private:
    base_arena arena_{};
    xmlSchema *schema_ = nullptr;
};

} // namespace

TEST_F(Property, RandomAddressesRoundTripThroughXmlAndDhcp) {
    for (int round = 0; round < 5000; round++) {
        const string bytes = randomPayload();
        const string xml = toXml(bytes);
        base_findings findings{};
        civic_draft draft;
        BASE_BUFFER(again, CIVIC_PAYLOAD_MAX);
        ASSERT_TRUE(read(xml, draft)) << xml;
        ASSERT_TRUE(
            civic_payload_encode(&again, civic_draft_address(&draft), 2, BASE_NOWHERE, &findings));
        ASSERT_EQ(hex(string(base_buffer_string(&again), again.length)), hex(bytes)) << xml;
    }
}

TEST_F(Property, AllXmlThatWeWriteIsValidAgainstIanasSchema) {
    SKIP_WITHOUT_PUBLIC_FILES();
    const string close = "</civicAddress>";
    size_t count = 0;
    for (int round = 0; round < 1000; round++) {
        const string xml = toXml(randomPayload());
        for (size_t at = xml.find("<civicAddress"); at != string::npos;
             at = xml.find("<civicAddress", at + 1), count++) {
            ASSERT_TRUE(schemaAccepts(xml.substr(at, xml.find(close, at) + close.size() - at)))
                << xml;
        }
    }
    EXPECT_GT(count, 1000U);
}

TEST_F(Property, OurVerdictOnMutatedDocumentsIsTheSchemas) {
    SKIP_WITHOUT_PUBLIC_FILES();
    size_t valid = 0;
    for (int round = 0; round < 10000; round++) {
        Strings children = {"<country>US</country>"};
        for (size_t id = CIVIC_A1; id < CIVIC_CORE_COUNT; id++) {
            const string name = civic_elements[id].name;
            if (below(5) == 0) {
                children.push_back("<" + name + ">v</" + name + ">");
            }
        }
        children.resize(children.size() + below(3), "<x:e>v</x:e>");
        for (size_t n = below(3); n > 0; n--) {
            mutate(children);
        }
        string content;
        for (const string &child : children) {
            content += child;
        }
        const string xml =
            address(content, "xmlns:x='urn:x' " + oneOf({"", "", "xml:lang='en'", "x:a='1' b='2'",
                                                         "", "", "xml:lang='e n'"}));
        civic_draft draft;
        const bool accepted = read(xml, draft);
        ASSERT_EQ(accepted, schemaAccepts(xml)) << xml;
        valid += accepted;
    }
    EXPECT_GT(valid, 2000U);
    EXPECT_LT(valid, 8000U);
}
