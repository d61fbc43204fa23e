#!/bin/sh
# Prints profile files as C initialisers, so that the tool has them wherever it runs.
set -eu
for profile; do
    printf '{"%s",\n' "$(basename "$profile" .profile)"
    sed 's/[\\"?]/\\&/g; s/.*/"&\\n"/' "$profile"
    echo '},'
done
