// SPDX-License-Identifier: MPL-2.0
#include "match/whereabouts.h"

#include "civic/payload.h"
#include "match/places.h"

#include <xxhash.h>

static void name_jack(match_whereabouts *found) {
    const match_result *match = &found->match;
    const config_prefix *relay = &match->client->attachment.relay;
    found->switch_part = CONFIG_SWITCH;
    match_name_jack(match, &found->switch_id, &found->port);
    if (match->rank == MATCH_RANK_PORT) {
        found->port = match->selector.port;
    }
    if (match->entry && match->selector.scope == CONFIG_SWITCH) {
        found->switch_id = match->selector.value;
    }
    if (found->switch_id.length == 0 && found->port.length > 0 && !config_prefix_is_zero(relay)) {
        found->switch_part = CONFIG_RELAY;
        found->switch_id = config_prefix_key(relay);
    }
}

static void match_subnet(match_whereabouts *found) {
    const match_result *match = &found->match;
    found->subnet_entry = NULL;
    if (match->rank != MATCH_RANK_PORT && match->rank != MATCH_RANK_SWITCH) {
        return;
    }
    found->subnet_client = (match_client){.address = match->client->address,
                                          .subnet_id = match->client->subnet_id,
                                          .subnet = match->client->subnet};
    match_by_all_ranks(&found->subnet_match, match->source, &found->subnet_client);
    if (found->subnet_match.rank == MATCH_RANK_SUBNET) {
        found->subnet_entry = found->subnet_match.entry;
    }
}

static uint64_t mix(uint64_t digest, base_bytes bytes) {
    return XXH3_64bits_withSeed(bytes.data, bytes.length, digest);
}

static uint64_t mix_payload(uint64_t digest, const match_result *match) {
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    match_payload(&payload, match);
    return mix(digest, base_buffer_bytes(&payload));
}

static uint64_t mix_answer(uint64_t digest, const match_result *match) {
    const match_entry *entry = match->entry;
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    digest = mix_payload(digest, match);
    digest = mix(digest, config_selector_key(&match->selector, key));
    digest = mix(digest, base_bytes_of(entry->name ? entry->name : ""));
    digest = mix(digest, base_bytes_of(entry->jack ? entry->jack : ""));
    if (entry->position) {
        BASE_BUFFER(position, 2 * sizeof *entry->position);
        match_position_key(&position, entry->position);
        digest = mix(digest, base_buffer_bytes(&position));
    }
    return digest;
}

static uint64_t digest_of(const match_whereabouts *found) {
    const bool flags[] = {found->is_described, found->is_misfit, found->is_wireless,
                          found->match.entry && found->match.entry->nameless};
    uint64_t digest = mix(found->switch_part, base_bytes_at(flags, sizeof flags));
    digest = mix(mix(digest, found->switch_id), found->port);
    if (found->match.entry) {
        digest = mix_answer(digest, &found->match);
    }
    if (found->subnet_entry) {
        digest = mix_payload(digest, &found->subnet_match);
    }
    return digest >> 1;
}

void match_whereabouts_find(match_whereabouts *found, const match_source *source,
                            match_client *client) {
    match_by_all_ranks(&found->match, source, client);
    const match_jack *jack = &found->match.jack;
    found->is_described =
        jack->device && (!jack->is_doubtful || found->match.rank == MATCH_RANK_PORT);
    found->is_misfit = jack->misfit;
    found->is_wireless = jack->device && jack->device->format->gives_mac;
    name_jack(found);
    match_subnet(found);
    found->digest = digest_of(found);
}
