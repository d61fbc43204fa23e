// SPDX-License-Identifier: MPL-2.0
#include "cli/output/changes.h"

static void put_value(base_buffer *out, const char *value) {
    base_buffer_printf(out, value ? "'%s'" : "%s", value ? value : "nothing");
}

void cli_difference_spell(base_buffer *out, const db_difference *difference) {
    static const char *const verbs[] = {"add", "change", "remove"};
    const db_difference *d = difference;
    base_buffer_printf(out, "%s %s %s: ", verbs[d->outcome], db_kind_names[d->kind], d->subject);
    if (d->outcome == DB_CHANGED) {
        base_buffer_printf(out, "%s ", d->property ? d->property : "");
        put_value(out, d->before);
        base_buffer_text(out, " -> ");
        put_value(out, d->after);
    } else {
        const char *value = d->outcome == DB_ADDED ? d->after : d->before;
        base_buffer_text(out, value ? value : "");
    }
}

json_t *cli_difference_json(const db_difference *difference) {
    const db_difference *d = difference;
    return json_pack("{s:s, s:s, s:o, s:o, s:o, s:o}", "action", db_outcome_names[d->outcome],
                     "kind", db_kind_names[d->kind], "subject", cli_json_string(d->subject),
                     "property", cli_json_string(d->property), "old", cli_json_string(d->before),
                     "new", cli_json_string(d->after));
}

void cli_changes_spool(void *changes, const db_difference *difference) {
    cli_changes *c = changes;
    if (c->failed || (!c->spool && !(c->spool = tmpfile()))) {
        c->failed = true;
        return;
    }
    if (c->as_json) {
        json_t *object = cli_difference_json(difference);
        fputs(c->count++ > 0 ? ",\n    " : "\n    ", c->spool);
        c->failed |= json_dumpf(object, c->spool, 0) != 0;
        json_decref(object);
    } else {
        base_buffer line = {0};
        cli_difference_spell(&line, difference);
        c->failed |= fprintf(c->spool, "%s\n", base_buffer_string(&line)) < 0 || line.failed;
        base_buffer_free(&line);
    }
}

static void print_spool(void *changes) {
    FILE *spool = ((const cli_changes *)changes)->spool;
    char chunk[BUFSIZ];
    for (size_t count; spool && (count = fread(chunk, 1, sizeof chunk, spool)) > 0;) {
        fwrite(chunk, 1, count, stdout);
    }
}

static json_t *json_counts(const size_t counts[DB_OUTCOME_COUNT]) {
    json_t *object = json_object();
    for (size_t i = 0; i < DB_OUTCOME_COUNT; i++) {
        json_object_set_new(object, db_outcome_names[i], json_integer((json_int_t)counts[i]));
    }
    return object;
}

static void print_counts(const char *kind, const size_t counts[DB_OUTCOME_COUNT]) {
    for (size_t i = 0; i < DB_OUTCOME_COUNT; i++) {
        printf("%s %zu %s", i == 0 ? kind : ",", counts[i], db_outcome_names[i]);
    }
    putchar('\n');
}

void cli_changes_print(cli_context *context, cli_changes *changes, const db_changes *done) {
    const bool dry = cli_option(context, CLI_DRY_RUN) != NULL;
    if (changes->failed || (changes->spool && fseek(changes->spool, 0, SEEK_SET) != 0)) {
        base_error(context->findings, BASE_NOWHERE,
                   "cannot keep the list of changes; free some space in /tmp");
    }
    const bool ok = context->findings->errors == 0;
    cli_progress_clear();
    if (context->json) {
        const cli_json_list list = {"changes", print_spool, changes};
        cli_messages_json_with(&context->messages,
                               ok ? json_pack("{s:b, s:I, s:I, s:o, s:o, s:o}", "dry-run", dry,
                                              "unmentioned", (json_int_t)done->unmentioned,
                                              "skipped", (json_int_t)context->skipped_rows,
                                              "locations", json_counts(done->counts[DB_LOCATION]),
                                              "bindings", json_counts(done->counts[DB_BINDING]),
                                              "switches", json_counts(done->counts[DB_SWITCH]))
                                  : json_object(),
                               ok && dry ? &list : NULL);
    } else if (ok) {
        print_spool(changes);
        fputs(dry ? "dry run: nothing was written\n" : "", stdout);
        print_counts("locations:", done->counts[DB_LOCATION]);
        print_counts("bindings:", done->counts[DB_BINDING]);
        if (memcmp(done->counts[DB_SWITCH], (size_t[DB_OUTCOME_COUNT]){0},
                   sizeof done->counts[DB_SWITCH]) != 0) {
            print_counts("switches:", done->counts[DB_SWITCH]);
        }
        if (done->unmentioned > 0) {
            printf("not mentioned, and so kept: %zu more jacks of these switches\n",
                   done->unmentioned);
        }
        if (context->skipped_rows > 0) {
            printf("rows: %zu skipped\n", context->skipped_rows);
        }
    }
    if (changes->spool) {
        fclose(changes->spool);
    }
}
