package sandbox

var leaveSchema = schema{"startTime": nullable(dateTime), "endTime": nullable(dateTime)}

func noLeave() Object {
	return Object{"startTime": nil, "endTime": nil, "isLeaveOfAbsence": false}
}

func setLeave(c *call, member Object) (reply, error) {
	leave, _, err := c.write(leaveSchema, nil)
	if err != nil {
		return reply{}, err
	}
	start, hasStart := leave.instant("startTime")
	end, hasEnd := leave.instant("endTime")
	switch {
	case !hasStart && (hasEnd || c.RefusesUndatedLeave):
		return reply{}, missing("startTime")
	case hasStart && !hasEnd:
		return reply{}, missing("endTime")
	case end.Before(start):
		return reply{}, invalid("endTime", "is before startTime")
	}
	// A dated leave is in force by the clock, not by this flag.
	leave["isLeaveOfAbsence"] = !hasStart
	member["leaveOfAbsence"] = leave
	return noContent(), nil
}

func clearLeave(_ *call, member Object) (reply, error) {
	member["leaveOfAbsence"] = noLeave()
	return noContent(), nil
}

func (c *call) isInForce(leave Object) bool {
	start, _ := leave.instant("startTime")
	end, _ := leave.instant("endTime")
	return leave.flag("isLeaveOfAbsence") || !c.now().Before(start) && c.now().Before(end)
}
