// SPDX-License-Identifier: MPL-2.0
// All that is particular to Linux, but for the seccomp filter in held/server/sandbox.c. Nothing is
// particular to glibc.
#pragma once

#include <stdbool.h>

// Swaps two files' names in one step. False where the file system cannot.
bool base_files_exchange(const char *a, const char *b);

// Gives an open file the access control list of `model`, if that has one.
bool base_file_copy_acl(int fd, const char *model);

// Makes the calling thread, and only that, so much nicer.
void base_thread_lower_priority(int niceness);

void base_thread_set_name(const char *name);

// A descriptor that polls as readable from when it is rung until it is silenced; -1 on failure.
int base_alarm_open(void);
void base_alarm_ring(int alarm);
void base_alarm_silence(int alarm);
