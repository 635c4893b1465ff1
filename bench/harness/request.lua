-- Sends the request that the environment describes, and reports in JSON.
wrk.method = os.getenv("METHOD")
if os.getenv("BODY") ~= "" then wrk.body = os.getenv("BODY") end

function done(summary)
  local errors = summary.errors
  io.write(string.format('{"requests":%d,"refused":%d,"broken":%d}\n',
    summary.requests, errors.status, errors.connect + errors.read + errors.write))
end
