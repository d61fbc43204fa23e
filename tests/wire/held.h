// SPDX-License-Identifier: MPL-2.0
// The fixture of the tests of kea-civic-held: a phone in room 101, and curl.
#pragma once

#include "tests/support/held.h"
#include "tests/wire/wire.h"

#include <regex>

namespace support {

class Held : public Wire {
protected:
    Held() {
        import("name,parent,subnet,default,switch,port,country,A3,ROOM,latitude,longitude,radius\n"
               "site,,192.0.2.0/24,,,,CH,Biel,,,,\n"
               "anywhere,,,yes,,,CH,Bern,default,,,\n"
               ",site,,,sw,1,,,101,47.1367785,7.2467909,20\n"
               ",site,,,sw,2,,,102,,,\n");
        kea = &start(4, keaConfigWithLeases(4));
        phone.lease();
    }

    void serve(const string &flags = "") {
        held = startHeld(host,
                         "--plain --socket kea4.socket --call-server " + call_server + " " + flags);
    }

    static string post(const string &source, const string &body, const string &flags = "",
                       const string &scheme = "http") {
        writeFile("request.xml", body);
        return run("curl -sS -g --noproxy '*' -m 20 -w ' %{http_code}' --interface " + source +
                   " -H 'Content-Type: application/held+xml' --data-binary @request.xml " + flags +
                   " " + scheme +
                   (contains(source, ":") ? "://[2001:db8:ff::1]:8443/" : "://198.51.100.1:8443/"))
            .out;
    }

    // The room, "no room", the HELD error's code, or an HTTP status other than 200.
    static string outcome(const string &response) {
        std::smatch found;
        const string status = response.substr(response.size() - 3);
        return status != "200" ? status
               : std::regex_search(response, found, std::regex("(?:<ROOM>| code=\")([^<\"]*)"))
                   ? found[1].str()
                   : "no room";
    }

    static string ask(const string &source, const string &content = "", const string &flags = "") {
        return outcome(post(source, heldRequest(content), flags));
    }

    static string device(const string &name, const string &value) {
        return "<device xmlns='urn:ietf:params:xml:ns:geopriv:held:id'><" + name +
               (name == "ip" ? " v='4'>" : ">") + value + "</" + name + "></device>";
    }

    static string uriIn(const string &response) {
        std::smatch found;
        return std::regex_search(response, found, std::regex("<locationURI>([^<]*)"))
                   ? found[1].str()
                   : "none";
    }

    // The body, a space and the status.
    static string get(const string &source, const string &url, const string &flags = "") {
        return run("curl -sS -g --noproxy '*' -m 20 -w ' %{http_code}' --interface " + source +
                   " " + flags + " " + shellWord(url))
            .out;
    }

    // Makes all.xsd. PIDF's and GML's own schemas are not at hand, so what stands in their
    // namespaces is checked laxly.
    static void writeSchemas() {
        sh("cp " + shellWord(publicFile("specs/iana/civicAddr.xsd")) +
           " 0.xsd; sed -i "
           "'s|http://www.w3.org/2001/xml.xsd|xml.xsd|' 0.xsd");
        writeFile("xml.xsd", "<schema xmlns='http://www.w3.org/2001/XMLSchema' "
                             "targetNamespace='http://www.w3.org/XML/1998/namespace'><attribute "
                             "name='lang' type='language'/></schema>");
        const string urn = "urn:ietf:params:xml:ns:";
        string imports =
            "<import namespace='http://www.w3.org/XML/1998/namespace' "
            "schemaLocation='xml.xsd'/><import namespace='" CIVIC_NS "' schemaLocation='0.xsd'/>";
        for (const auto &[file, after, space] : std::vector<std::array<string, 3>>{
                 {"rfc4119.txt", "\n2.2.5.", "pidf:geopriv10"},
                 {"rfc5985.txt", "\n7.  XML Schema", "geopriv:held"},
                 {"rfc6155.txt", "\n6.  XML Schema", "geopriv:held:id"}}) {
            writeFile(file, excerpt(file, after, "<xs:schema", "</xs:schema>"));
            imports += "<import namespace='" + urn + space + "' schemaLocation='" + file + "'/>";
        }
        writeFile("policy.xsd",
                  excerpt("rfc4119.txt", "name=\"locMethod\"", "<xs:schema", "</xs:schema>"));
        writeFile(
            "all.xsd",
            "<schema xmlns='http://www.w3.org/2001/XMLSchema'>" +
                imports.insert(imports.find("/>") + 2,
                               "<import namespace='" + urn +
                                   "pidf:geopriv10:basicPolicy' schemaLocation='policy.xsd'/>") +
                "</schema>");
    }

    void TearDown() override {
        if (held && held->running()) {
            EXPECT_EQ(held->stop(), 0) << readFile("held.log");
        }
        EXPECT_THAT(readFile("held.log"),
                    testing::AllOf(Not(HasSubstr("Biel")), Not(HasSubstr("location-uri")),
                                   Not(HasSubstr("Sanitizer"))));
        Wire::TearDown();
    }

    const string call_server = "198.51.100.9";
    Client4 phone{1, "1", "sw"};
    Kea *kea;
    std::unique_ptr<Process> held;
};

} // namespace support
