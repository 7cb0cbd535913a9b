#!/bin/sh
# Installed as /usr/local/bin/crewapp. Runs a command with the server's own user, data folder and database.
set -ae
CREWAPP_DATA=/var/lib/crewapp
[ ! -e /etc/crewapp.env ] || . /etc/crewapp.env
exec runuser -u crewapp -- /opt/crewapp/bin/crewapp "$@"
