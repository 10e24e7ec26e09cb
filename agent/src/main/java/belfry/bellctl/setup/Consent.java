package belfry.bellctl.setup;

import belfry.bellctl.client.ReportRow;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The part of a {@link SetupPlan} that the user has agreed to. */
record Consent(boolean renewsMoved, List<Offer> offers, boolean startsAgent) {
  private static final Consent NONE = new Consent(false, List.of(), false);

  static Consent toAll(SetupPlan plan) {
    return new Consent(!plan.moved().isEmpty(), plan.possible(), plan.startsAgent());
  }

  /** Asks once, unless the user wants to choose. The plan has been shown. */
  static Consent ask(SetupPlan plan, Questions questions, Consumer<ReportRow> report) {
    while (true) {
      switch (questions.decide()) {
        case YES -> {
          return toAll(plan);
        }
        case NO -> {
          return NONE;
        }
        case CHOOSE -> {
          return askEach(plan, questions, report);
        }
        case DETAILS -> plan.possible().forEach(offer -> report.accept(details(offer).say("")));
      }
    }
  }

  boolean isEmpty() {
    return equals(NONE);
  }

  boolean covers(Offer offer) {
    return offers.stream().map(Offer::identity).anyMatch(offer.identity()::equals);
  }

  private static Consent askEach(SetupPlan plan, Questions questions, Consumer<ReportRow> report) {
    boolean renewsMoved =
        !plan.moved().isEmpty()
            && questions.agrees(Receipts.describeStale(plan.moved()) + ". Renew those lines?");
    List<Offer> agreed = new ArrayList<>();
    for (Offer offer : plan.possible()) {
      report.accept(details(offer));
      if (offer.isExtra()
          ? questions.agreesIfAnswered("Add this?")
          : questions.agrees("Add this?")) {
        agreed.add(offer);
      }
      report.accept(new ReportRow().say(""));
    }
    return new Consent(
        renewsMoved, agreed, plan.startsAgent() && questions.agreesIfAnswered("Start Belfry now?"));
  }

  private static ReportRow details(Offer offer) {
    return offer.describe(offer.need().addition().summary());
  }
}
