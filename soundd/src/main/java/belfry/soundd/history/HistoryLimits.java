package belfry.soundd.history;

/** How long bells are kept, how much room they may take, and whether with their titles. */
public record HistoryLimits(long millis, long bytes, boolean titles) {}
