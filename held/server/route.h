// SPDX-License-Identifier: MPL-2.0
// What an HTTP request asks for, by its method, path, query and Accept header.
#pragma once

#include "held/server/request.h"

// What follows --uri-base in a location URI, before the sealed part.
#define HELD_URI_MARK "/location-uri/"

typedef enum {
    HELD_FOR_REQUEST,   // A POST of a locationRequest, to any other path.
    HELD_FOR_REFERENCE, // A location URI, or what is left of one.
    HELD_FOR_LOCATE,
    HELD_FOR_PAGE,
} held_purpose;

typedef enum { HELD_AS_HELD, HELD_AS_PIDF, HELD_AS_JSON, HELD_AS_HTML, HELD_FORM_COUNT } held_form;

extern const char *const held_media_types[HELD_FORM_COUNT];

typedef struct {
    const char *method;
    const char *path;
    const char *content_type; // Each of these two may be NULL.
    const char *accept;
} held_head;

typedef struct {
    unsigned refusal; // An HTTP status, or 0.
    held_purpose purpose;
    held_form form;
    bool has_body;
} held_route;

held_route held_route_find(const held_head *head, const held_options *options);

// The sealed part of a location URI's path; "" if it has none.
const char *held_route_token(const char *path);

// Adds a parameter of /locate to the request. `value` may be NULL.
void held_route_add_parameter(held_request *request, const char *key, const char *value);
