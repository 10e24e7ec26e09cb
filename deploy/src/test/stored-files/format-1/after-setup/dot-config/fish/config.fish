# Added by bellctl setup, to ring when a long command ends.
if command -q belfry-ring; belfry-ring --init fish | source; end
