# Added by bellctl setup, to ring when it is done, fails or asks.
notifications: true
notifications-command: "belfry-ring --hook aider 2>/dev/null || true"
