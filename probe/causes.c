// SPDX-License-Identifier: MPL-2.0
#include "probe/causes.h"

#include "base/tool/list.h"

static const char *const fault_texts[PROBE_FAULT_COUNT] = {
    [PROBE_SHED] = "got only a part of the address",
    [PROBE_TOO_LONG] = "got no address, which is a long one",
    [PROBE_NOTHING] = "got no address",
    [PROBE_FALLBACK] = "got the address for a client without a port",
    [PROBE_OTHER] = "got another address",
};

probe_counts probe_count(const probe_ports *ports) {
    probe_counts counts = {.like_fallback = ports->like_fallback,
                           .without_offer = ports->without_offer,
                           .has_fallback = ports->has_fallback};
    BASE_LIST_EACH (const probe_port, port, &ports->all) {
        counts.results[port->result]++;
        if (port->result == PROBE_WRONG) {
            counts.faults[port->fault]++;
        }
    }
    return counts;
}

const char *probe_port_reason(const probe_port *port) {
    if (port->result == PROBE_WRONG) {
        return fault_texts[port->fault];
    }
    return port->result == PROBE_UNTRIED ? port->obstacle : "got no answer";
}

#define OLDER_FILE                                                                                 \
    "the server has an older or another file; copy this one there, and see 'kea-civic status'"

// If one port is right by its own address, the hook runs and believes the relay. The wire cannot
// tell a server without the hook from one that withholds the option.
const char *probe_cause(probe_fault fault, const probe_counts *counts) {
    const bool hook_works =
        counts->results[PROBE_RIGHT] + counts->faults[PROBE_SHED] > counts->like_fallback;
    if (fault == PROBE_SHED) {
        return "the whole does not fit the size of the reply, so languages or extensions were "
               "shed; shorten it, or raise default-message-size and max-message-size";
    }
    if (fault == PROBE_TOO_LONG) {
        return hook_works
                   ? "it was left out for its size; shorten it, or raise "
                     "default-message-size and max-message-size"
                   : "it was left out for its size; shorten it, or raise default-message-size and "
                     "max-message-size. Or the hook is not loaded, or never-send withholds it";
    }
    if (fault == PROBE_FALLBACK) {
        return hook_works
                   ? OLDER_FILE
                   : "--from is not in the hook's trusted-relays; list it there. Or " OLDER_FILE;
    }
    if (fault == PROBE_OTHER) {
        return hook_works ? OLDER_FILE
                          : OLDER_FILE
                   ". Or the port did not count: --from is not in trusted-relays, or the hook is "
                   "not loaded and Kea sends a static option";
    }
    if (hook_works) {
        return "never-send withholds it for a class of these ports, or " OLDER_FILE;
    }
    return counts->has_fallback
               ? "the hook is not loaded or has no database, or never-send withholds the option "
                 "for the subnet of --from; 'kea-civic status' on the server tells which"
               : "the hook is not loaded or has an older file or none, never-send withholds the "
                 "option, or --from is not in trusted-relays; 'kea-civic status' on the server "
                 "tells which";
}

static const char *ports_word(size_t count) {
    return count == 1 ? "port" : "ports";
}

static void report_silence(const probe_link *link, const probe_sender *sender,
                           base_findings *findings) {
    const bool is_ipv4 = link->server.size == CONFIG_IPV4_SIZE;
    BASE_BUFFER(relay, CONFIG_PREFIX_TEXT_MAX);
    config_address_format(&relay, &sender->relay);
    base_error(
        findings, BASE_NOWHERE,
        "nothing answered; Kea needs a subnet for --from %s, which holds that address or lists it "
        "under \"relay\", %s. Of an HA pair only the server of this client answers; --client gives "
        "another MAC",
        base_buffer_string(&relay),
        is_ipv4
            ? "with a free address in its pool, and a route back"
            : "and must listen on the server's address, as in \"interfaces\": [\"eth0/ADDRESS\"]");
    if (is_ipv4 && link->is_own_host) {
        base_error(findings, BASE_NOWHERE,
                   "this is Kea's own host, and its raw socket does not see what is sent from "
                   "here; run the probe on another host, or use \"dhcp-socket-type\": \"udp\"");
    }
}

void probe_report(const probe_counts *counts, const probe_link *link, const probe_sender *sender,
                  base_findings *findings) {
    const size_t answered = counts->results[PROBE_RIGHT] + counts->results[PROBE_WRONG];
    const size_t unanswered = counts->results[PROBE_UNANSWERED];
    for (probe_fault fault = 0; fault < PROBE_FAULT_COUNT; fault++) {
        const size_t count = counts->faults[fault];
        if (count > 0) {
            base_error(findings, BASE_NOWHERE, "%zu %s %s. Most likely %s", count,
                       ports_word(count), fault_texts[fault], probe_cause(fault, counts));
        }
    }
    if (counts->like_fallback > 0) {
        base_notice(findings, BASE_NOWHERE,
                    "for %zu right %s, a client without a port gets the same address, so that does "
                    "not prove that the port counts",
                    counts->like_fallback, ports_word(counts->like_fallback));
    }
    if (counts->without_offer > 0) {
        base_warning(findings, BASE_NOWHERE,
                     "Kea offered no address, so what it sets for a subnet, such as never-send, "
                     "may not have applied; check that it has a subnet with a pool for --from");
    }
    if (unanswered > 0 && answered == 0) {
        report_silence(link, sender, findings);
    } else if (unanswered > 0) {
        base_error(findings, BASE_NOWHERE,
                   "%zu %s got no answer. Most likely Kea has stopped, is overloaded, or drops "
                   "these by a class; see its log",
                   unanswered, ports_word(unanswered));
    } else if (answered == 0) {
        base_error(findings, BASE_NOWHERE, "no port was tried, so nothing is proven; %s",
                   counts->results[PROBE_UNTRIED] > 0 ? "the list says why"
                                                      : "'kea-civic list' shows which are bound");
    }
}
