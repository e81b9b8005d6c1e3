<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="xlAnnual" label="Annual hours">
        <group id="inputs" label="Inputs">
          <splitButton id="newWorkbookChoices" size="large">
            <button id="newWorkbook" label="New workbook" imageMso="FileNew" onAction="OnNewWorkbook"
              screentip="New workbook"
              supertip="Opens a blank workbook to fill in. The arrow offers one with a country's legal limits or a collective agreement already set."/>
            <menu id="presets">
              <button id="blankWorkbook" label="Blank" imageMso="FileNew" onAction="OnNewWorkbook"
                screentip="Blank workbook" supertip="A workbook with no limits set."/>
              {presets}
              <menu id="agreementPresets" label="Collective agreements" imageMso="FileNew">
                {agreements}
              </menu>
            </menu>
          </splitButton>
          <button id="openExample" label="Open example" size="large" imageMso="FileOpen" onAction="OnOpenExample"
            screentip="Open example" supertip="Opens a filled workbook with made-up staff, to try every button on."/>
          <splitButton id="importChoices" size="large">
            <button id="importExport" label="Import" imageMso="ImportTextFile" onAction="OnImport"
              screentip="Import"
              supertip="Brings in an export of staff, leave, actuals or demand. It shows what it would change, asks first, and keeps what it replaces."/>
            <menu id="imports">
              <button id="importStaff" tag="staff" label="Staff" imageMso="ImportTextFile" onAction="OnImport"
                screentip="Import staff" supertip="People and their contracts."/>
              <button id="importLeave" tag="leave" label="Leave" imageMso="ImportTextFile" onAction="OnImport"
                screentip="Import leave" supertip="Holidays and absences."/>
              <button id="importActuals" tag="actuals" label="Actuals" imageMso="ImportTextFile" onAction="OnImport"
                screentip="Import actuals" supertip="The time clock's punches, or hours by day or week."/>
              <button id="importDemand" tag="demand" label="Demand" imageMso="ImportTextFile" onAction="OnImport"
                screentip="Import demand" supertip="Hours, sales or visits by day, week or month."/>
            </menu>
          </splitButton>
          <button id="forecast" label="Forecast" size="large" imageMso="ChartTrendline" onAction="OnForecast"
            screentip="Forecast"
            supertip="Proposes Demand from past activity, and shows how far the method would have been out in past years. It asks first, and keeps the figures that it replaces."/>
          <button id="checkInputs" label="Check inputs" size="large" imageMso="Spelling" onAction="OnCheckInputs"
            screentip="Check inputs"
            supertip="Lists every problem in the inputs, with a link to its cell, and every rule that the previous plan breaks."/>
        </group>
        <group id="planning" label="Plan">
          <button id="plan" label="Plan" size="large" imageMso="MacroPlay" onAction="OnPlan"
            screentip="Plan" supertip="Finds everyone's weekly hours for the whole year at least cost. You can keep working meanwhile."/>
          <button id="replan" label="Replan" size="large" imageMso="Refresh" onAction="OnReplan"
            screentip="Replan" supertip="Fits the open weeks to the new demand, within your limits and with as little change as the cost margin allows."/>
        </group>
        <group id="bargaining" label="Negotiate">
          <button id="negotiationTable" label="Negotiation table" size="large" imageMso="TableInsertExcel"
            onAction="OnNegotiationTable"
            screentip="Negotiation table" supertip="Prices every pair of values of two limits on changes, and each rule in force."/>
          <button id="tradeOffCurve" label="Trade-off curve" size="large" imageMso="ChartTypeLineInsertGallery"
            onAction="OnTradeOffCurve"
            screentip="Trade-off curve" supertip="Shows how much change each extra share of cost avoids."/>
          <button id="useSelectedCell" label="Use selected cell" size="large" imageMso="AcceptInvitation"
            onAction="OnUseSelectedCell"
            screentip="Use selected cell"
            supertip="Copies the two limits of the selected table cell, or the margin of the selected curve point, into the inputs. Then click Replan."/>
        </group>
        <group id="publishing" label="Publish">
          <button id="adoptPlan" label="Adopt plan" size="large" imageMso="ReviewAcceptChange" onAction="OnAdoptPlan"
            screentip="Adopt plan"
            supertip="Makes the new plan the one that the next replan starts from. It asks first, and keeps the plan that it replaces."/>
          <splitButton id="exportChoices" size="large">
            <button id="exportResults" label="Export results" imageMso="FileSaveAs" onAction="OnExportResults"
              screentip="Export results"
              supertip="Saves the results as a workbook that needs no add-in and no macros. The arrow offers notices and a copy for the works council."/>
            <menu id="exports">
              <button id="exportWorkbook" label="Result workbook" imageMso="FileSaveAs" onAction="OnExportResults"
                screentip="Result workbook" supertip="All results and the inputs behind them, names and costs included."/>
              <button id="exportNotices" label="Notices for employees" imageMso="FilePrint" onAction="OnExportNotices"
                screentip="Notices for employees" supertip="One file for each employee, with their own weeks and balance and nobody else's."/>
              <button id="exportCouncil" label="For the works council" imageMso="MeetingsWorkspace" onAction="OnExportCouncil"
                screentip="For the works council" supertip="The table, the curve and totals by category, with no name, pay or reason for absence."/>
            </menu>
          </splitButton>
        </group>
        <group id="renewing" label="Workbook">
          <button id="nextYear" label="Next year" imageMso="DateAndTimeInsert" onAction="OnNextYear"
            screentip="Next year" supertip="Opens next year's workbook, with the same staff and rules, everyone's closing balance, and no plans."/>
          <button id="upgrade" label="Upgrade" imageMso="UpgradeWorkbook" onAction="OnUpgrade"
            screentip="Upgrade" supertip="Opens a copy of an older workbook that has today's settings, columns and sheets."/>
        </group>
        <group id="running" label="Run">
          <button id="cancel" label="Cancel" size="large" imageMso="CancelRequest" onAction="OnCancel"
            screentip="Cancel" supertip="Stops the run and keeps the best plan found so far."/>
          <splitButton id="helpChoices" size="large">
            <button id="help" label="Help" imageMso="Help" onAction="OnHelp"
              screentip="Help" supertip="Opens a page on what each button and worksheet function does, and where your files are. The arrow offers a test."/>
            <menu id="helps">
              <button id="testInExcel" label="Test in Excel" imageMso="MacroPlay" onAction="OnTestInExcel"
                screentip="Test in Excel"
                supertip="Under the arrow of Help. Tries the buttons on the made-up example in a second Excel, and writes a report with no staff data, to send to support."/>
            </menu>
          </splitButton>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
