package adasplit.result;

/** How many units one of AdaSplit's refits saw, and how much it changed the fitted effect. */
public record Refit(int revealed, double change) {}
