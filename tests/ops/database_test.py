"""Backup, restore and promotion, by the commands in docs/operations.md."""

import shutil
import signal

from harness import ROOT, Process, documented, eventually, remap
from ward import PASSWORD, WardCase, metric

PAGE = ROOT / "docs/operations.md"
PROCESSOR = "processor-1:7400"


class DatabaseTest(WardCase):
    def follow(self, step: str, **variables: str) -> None:
        places = {"/var/lib/oxiward-gateway": "gateway-state"}
        self.output(remap(documented(PAGE, step), places), **variables)

    def wait_until_away(self, processor: Process) -> None:
        eventually("the processor to notice", lambda: "the database is away" in processor.log())

    def test_a_restore_under_a_running_ward_keeps_the_backup_and_what_waited(self) -> None:
        self.start_site()
        processor = self.start_processor("processor-1")
        self.start_gateway(PROCESSOR)
        self.start_edge(1, PROCESSOR)
        self.wait_for_numbers(1)
        self.oxiward("admit --bed icu/1 --patient-name Early")
        self.wait_until_stored("icu/1")
        history = f"""SELECT time, spo2, pulse_rate FROM trend_seconds WHERE bed = 'icu/1'
                      AND time <= '{self.sql("SELECT max(time) FROM trend_seconds")}' ORDER BY 1"""
        before = self.sql(history)
        self.follow("backup")

        # The backup knows nothing of this bed, whose key the next new bed must not share.
        self.start_edge(2, PROCESSOR, "neonatal")
        eventually("the bed", lambda: self.oxiward("admit --bed icu/2 --patient-name Late"))
        self.wait_until_stored("icu/2")
        self.follow("restore")
        self.follow("set-aside")
        lost_at = self.output("date --iso-8601=seconds")
        self.wait_until_away(processor)
        self.start_edge(3, PROCESSOR)
        self.wait_for_numbers(3)
        eventually("an alarm", lambda: "pulse_high" in self.beds()["icu/2"]["alarms"])
        self.follow("put-in-place")

        for bed in ["icu/1", "icu/2"]:
            self.wait_for_whole_trend(bed, since=lost_at)
        self.wait_for_whole_trend("icu/3")
        self.assertEqual(self.sql("SELECT DISTINCT bed FROM trend_seconds WHERE pulse_rate > 120"),
                         "icu/2")
        self.assertEqual(self.sql(history), before)
        self.assertIn("append-only", self.attempt("psql oxiward -c 'TRUNCATE audit_log'").stderr)
        self.assertIn("Early", self.oxiward("stays --bed icu/1"))
        self.assertEqual(self.beds()["icu/2"]["patient"], "Late")
        self.oxiward("discharge --bed icu/2")
        self.oxiward("admit --bed icu/2 --patient-name Late")
        eventually("both stays", lambda: self.oxiward("stays --bed icu/2").count("Late") == 2)

    def test_a_processor_that_lost_its_state_folder_takes_its_beds_from_the_database(self) -> None:
        self.start_site()
        processor = self.start_processor("processor-1")
        self.start_gateway(PROCESSOR)
        self.start_edge(1, PROCESSOR)
        eventually("the bed", lambda: self.oxiward("admit --bed icu/1 --patient-name Kept"))
        self.wait_until_stored("icu/1")
        processor.end(signal.SIGKILL)
        shutil.rmtree(self.folder / "processor-1-state")
        self.start_processor("processor-1")
        self.wait_for_whole_trend("icu/1")
        self.assertIn("Kept", self.oxiward("beds", PROCESSOR))

    def test_restored_accounts_can_log_in(self) -> None:
        self.isolate()
        self.output("oxiward certs init --ca site-ca")
        gateway = self.start_gateway("localhost:7400")
        self.output("oxiward-gateway user add kim --role nurse --all-units "
                    "--state-dir gateway-state", PASSWORD)
        self.follow("backup-accounts")
        self.output("oxiward-gateway user remove kim --state-dir gateway-state")
        gateway.end()
        self.follow("restore-accounts")
        self.start_gateway("localhost:7400")
        self.assertIn("nurse", self.log_in("https://gateway:8443", self.folder / "site-ca/ca.pem"))

    def test_a_promoted_standby_takes_over_with_nothing_that_it_had_lost(self) -> None:
        primary = self.start_site()
        self.output("createuser --replication replicator")
        self.follow("standby", PGDATA="db2")
        self.start_postgres("db2")
        url = documented(PAGE, "standby-url").split()[-1]
        processor = self.start_processor("processor-1", url)
        self.start_edge(1, PROCESSOR)
        self.wait_until_stored("icu/1")
        self.assertEqual(self.sql("SELECT pg_is_in_recovery()"), "t")

        # A clean stop lets the standby catch up, so any missing second would be Oxiward's doing.
        primary.end(signal.SIGINT)
        self.wait_until_away(processor)
        self.oxiward("admit --bed icu/1 --patient-name Meanwhile", PROCESSOR)
        eventually("signal to wait", lambda: metric("processor-1", "store_lag_seconds") > 1)
        self.follow("promote")
        self.wait_for_whole_trend("icu/1")
        self.assertEqual(self.sql("SELECT max(patient_name) FROM stays"), "Meanwhile")
        self.assertEqual(metric("processor-1", "database_up"), 1)
