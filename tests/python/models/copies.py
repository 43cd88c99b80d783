"""Built-in policies, written again in Python. Each must give its original's results."""

import math

import skyglean


@skyglean.register("py_replication")
class Replication(skyglean.Policy):
    """Repeats the messages evenly."""

    redundancy = skyglean.Redundancy()

    def plan(self, contact, schedule):
        for frames in range(self.frames(contact), 0, -contact.messages):
            schedule.send_random_messages(frames)

    def frames(self, opening):
        return min(opening.messages + self.redundancy, opening.frames_left, opening.slots_left)

    def predict_frames(self, opening):
        return self.frames(opening), 0

    def predict_delivery(self, opening, frame_success):
        copies, rest = divmod(self.frames(opening), opening.messages)
        return 1 - (1 - frame_success) ** copies * (1 - rest / opening.messages * frame_success)


@skyglean.register("py_tdma")
class Tdma(skyglean.Policy):
    def coordinate(self, assembly):
        slot = band = 0
        last_slot = {}
        for turn in range(max(member.messages for member in assembly.joined)):
            for device, messages in assembly.joined if assembly.slot == 0 else ():
                if messages <= turn:
                    continue
                if last_slot.get(device) == slot:
                    slot, band = slot + 1, 0
                if slot >= assembly.slots_left:
                    return
                yield skyglean.Grant(device, slot, band)
                last_slot[device] = slot
                slot, band = divmod(slot * assembly.radio.bands + band + 1, assembly.radio.bands)

    def plan(self, contact, schedule):
        for message, grant in enumerate(contact.grants):
            schedule.send_at(grant.slot, skyglean.plain(message), band=grant.band)


@skyglean.register("py_acknowledged")
class Acknowledged(skyglean.Policy):
    redundancy = skyglean.Redundancy()
    timeout = skyglean.Integer(default=8)
    keep = skyglean.Flag(default=False)

    def traits(self):
        metrics = {"retransmitted": "Repeats over frames"}
        return skyglean.Traits(
            needs_acknowledgements=True, keeps_messages=self.keep, metrics=metrics
        )

    def plan(self, contact, schedule):
        budget = min(contact.acknowledged.count(False) + self.redundancy, contact.frames_left)
        zeros = [0] * contact.messages
        schedule.state.update(budget=budget, tries=zeros, due=zeros[:])
        self.react(contact, schedule)

    def react(self, contact, schedule):
        state = schedule.state
        waiting = []
        for message, confirmed in enumerate(contact.acknowledged):
            if not confirmed:
                waiting.append(message)
                if contact.heard_acknowledgements:
                    state["due"][message] = contact.slot
            elif self.keep:
                schedule.release(message)
        if not waiting or not state["budget"]:
            return schedule.sleep()
        due = [message for message in waiting if state["due"][message] <= contact.slot]
        if schedule.random.below(contact.slots_left) >= min(2 * len(due), state["budget"]):
            return
        message = min(due, key=state["tries"].__getitem__)
        schedule.send_at(contact.slot, skyglean.plain(message))
        again = state["tries"][message] > 0 or (self.keep and contact.held[message].sent)
        schedule.record("retransmitted", again)
        state["tries"][message] += 1
        state["due"][message] = contact.slot + self.timeout
        state["budget"] -= 1


@skyglean.register("py_csma")
class Csma(skyglean.Policy):
    redundancy = skyglean.Redundancy(0)
    backoff = skyglean.Number(unit="s", default="1000 ms")

    def traits(self):
        return skyglean.Traits(unslotted=True, timers=True, metrics={"sensed_busy": "Busy"})

    def plan(self, contact, schedule):
        deadline = contact.now + contact.slots_left * contact.radio.slot or math.inf
        frames = contact.messages + self.redundancy
        schedule.state.update(frames=frames, sent=0, attempts=0, deadline=deadline)
        self.react(contact, schedule)

    def react(self, contact, schedule):
        state = schedule.state
        if contact.sensed is None:
            return self.wait_and_sense(contact, schedule)
        schedule.record("sensed_busy", contact.sensed.activity)
        state["attempts"] += contact.sensed.activity
        if contact.sensed.activity and state["attempts"] < 8:
            return self.wait_and_sense(contact, schedule)
        coded = state["sent"] >= contact.messages
        payload = skyglean.random_combination() if coded else skyglean.plain(state["sent"])
        schedule.send_now(payload, *state["channel"])
        state.update(attempts=0, sent=state["sent"] + 1)
        if state["sent"] < state["frames"]:
            schedule.react_at(contact.now)

    def wait_and_sense(self, contact, schedule):
        state, radio, random = schedule.state, contact.radio, schedule.random
        band = random.below(radio.bands)
        factor = radio.spreading_factors[random.below(len(radio.spreading_factors))]
        state["channel"] = band, factor
        sensing = 2 * 2**factor / radio.bandwidth_hz
        airtime = radio.airtime(factor, contact.payload_bytes + 2)
        start = schedule.clear_at(band, airtime, max(contact.now, contact.sending_until))
        if start > state["deadline"] - sensing - airtime:
            return
        spare = (state["deadline"] - start) / (state["frames"] - state["sent"]) - sensing - airtime
        start += random.random() * min(max(spare, 0), self.backoff)
        schedule.sense(start, start + sensing, band, factor)
