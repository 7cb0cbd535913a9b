"""The named places in the procedure that a railway's own words may fill, and what each is about."""

from crewapp.language import N_

# A railway's file has these under [words]. They are in stored files, so a name never changes.
PLACES: dict[str, str] = {
    "first_signals_engine": N_("The first signals from the engine"),
    "first_signals_van": N_("The first signals from the brake van"),
    "brakes_at_once": N_("The brakes, as soon as the train stops"),
    "brake_gauge": N_("The Guard’s brake gauge"),
    "before_leaving_van": N_("Before the Guard leaves his van"),
    "marking_the_van": N_("The flag or lamp on the van"),
    "assistants_detonators": N_("Whose detonators the assistant takes"),
    "before_going_out_engine": N_("On the engine, before anyone goes out"),
    "rear_engine": N_("An engine in rear"),
    "beside_finding_out": N_("Finding out about an adjacent line"),
    "beside_protecting": N_("Protecting an adjacent line"),
    "secure_first": N_("Securing the train before going out"),
    "secure_after_15_minutes": N_("Securing the train after 15 minutes"),
    "engine_hand_brake": N_("The engine’s hand brakes"),
    "steep_passenger": N_("A passenger train on a steep gradient"),
    "steep_goods": N_("A goods train on a steep gradient"),
    "not_steep": N_("A train that is not on a steep gradient"),
    "if_pressure_falls": N_("If brake pressure falls"),
    "pressure_falls_engine": N_("On the engine, if brake pressure falls"),
    "pressure_falls_van": N_("At the van, if brake pressure falls"),
    "parted_engine": N_("The engine of a parted train"),
    "parted_lone_guard": N_("The Guard of a parted train, if he is alone"),
    "report_by_assistant": N_("Sending the report of a train with no authority"),
    "carrying_the_report": N_("Carrying the report of a train with no authority"),
    "telephone_advice": N_("Telephoning the advice"),
    "both_km": N_("The km on the advice"),
    "gatemen": N_("Gatemen on the way"),
    "no_dividing": N_("Dividing a train"),
    "pilot_guard_goes": N_("Before the Pilot Guard goes for help"),
    "pilot_guard_away": N_("While the Pilot Guard is away"),
    "pilot_ticket_back": N_("The Pilot Guard’s Ticket of a disabled train"),
    "pilot_memo": N_("The memo for the Pilot Guard"),
    "relief_briefing": N_("Briefing the relief Loco Pilot"),
    "relief_papers": N_("What goes with the relief engine’s form"),
    "relief_in_fog": N_("The relief engine in fog"),
    "restart_assurance": N_("Restarting after help was asked for"),
    "recall": N_("The recall"),
    "release_brakes": N_("Releasing the brakes"),
    "lift_in_front": N_("The detonators in front, on going forward"),
    "one_train_give_back": N_("Giving back the one-train authority"),
    "one_train_summary": N_("The one-train authority"),
    "one_train_if_lost": N_("If the one-train authority is lost"),
}

# The app words these itself, from a file's figures.
FROM_FIGURES: dict[str, str] = {
    "steep": N_("What counts as steep"),
    "stand_clear": N_("Standing clear of detonators"),
    "relief_speeds": N_("The relief engine’s speeds"),
    "relief_form": N_("The relief engine’s form"),
    "one_train_authority": N_("What the one-train authority is called"),
}

SUBJECTS = PLACES | FROM_FIGURES


def require_place(name: str) -> None:
    if name not in SUBJECTS:
        raise ValueError(f"no place is called {name!r}")
