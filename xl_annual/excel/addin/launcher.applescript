-- Lets sandboxed Excel start xl-annual, and nothing else: the request only supplies quoted arguments.
-- Returns "" once Python is under way, or else what is wrong.

on pressButton(requestText)
	set pythonPath to {python}
	set AppleScript's text item delimiters to ","
	set {buttonName, bookName, choiceName} to text items of requestText
	set AppleScript's text item delimiters to ""
	set startPython to "cd / && " & (quoted form of pythonPath) & " -E -P "
	try
		do shell script startPython & "-c 'import xl_annual.excel'"
	on error
		return "Python at " & pythonPath & " is missing, or no longer has xl-annual."
	end try
	set shellWords to (quoted form of buttonName) & " " & (quoted form of ("--book=" & bookName)) & " " & (quoted form of ("--choice=" & choiceName))
	do shell script "(" & startPython & "-m xl_annual.excel " & shellWords & ") > /dev/null 2>&1 &"
	return ""
end pressButton
