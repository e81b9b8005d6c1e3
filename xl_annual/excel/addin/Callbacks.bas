Option Explicit
Option Private Module

' Each name that is pressed here is a function of xl_annual.excel.buttons.

Public Sub OnNewWorkbook(control As IRibbonControl)
    PressAnywhere "new_workbook", control.Tag
End Sub

Public Sub OnOpenExample(control As IRibbonControl)
    PressAnywhere "open_example", control.Tag
End Sub

Public Sub OnShow(control As IRibbonControl)
    If HasWorkbook() Then RunButton "show", control.Tag
End Sub

Public Sub OnImport(control As IRibbonControl)
    Dim chosen As Variant

    If Not HasWorkbook() Then Exit Sub
    ' With no filter, which Excel for Mac does not take.
    chosen = Application.GetOpenFilename()
    If VarType(chosen) = vbString Then RunButton "import_export", control.Tag & "|" & chosen
End Sub

Public Sub OnForecast(control As IRibbonControl)
    Press "forecast"
End Sub

Public Sub OnCheckInputs(control As IRibbonControl)
    Press "check_inputs"
End Sub

Public Sub OnPlan(control As IRibbonControl)
    Press "plan"
End Sub

Public Sub OnReplan(control As IRibbonControl)
    Press "replan"
End Sub

Public Sub OnNegotiationTable(control As IRibbonControl)
    Press "negotiation_table"
End Sub

Public Sub OnWhatIf(control As IRibbonControl)
    Press "what_if"
End Sub

Public Sub OnTradeOffCurve(control As IRibbonControl)
    Press "trade_off_curve"
End Sub

Public Sub OnUseSelectedCell(control As IRibbonControl)
    Press "use_selected_cell"
End Sub

Public Sub OnAdoptPlan(control As IRibbonControl)
    Press "adopt_plan"
End Sub

Public Sub OnExportResults(control As IRibbonControl)
    Press "export_results"
End Sub

Public Sub OnExportNotices(control As IRibbonControl)
    Press "export_notices"
End Sub

Public Sub OnExportCouncil(control As IRibbonControl)
    Press "export_council"
End Sub

Public Sub OnNextYear(control As IRibbonControl)
    Press "next_year"
End Sub

Public Sub OnUpgrade(control As IRibbonControl)
    Press "upgrade"
End Sub

Public Sub OnCancel(control As IRibbonControl)
    RunButton "cancel", ""
End Sub

Public Sub OnHelp(control As IRibbonControl)
    RunButton "show_help", ""
End Sub

Public Sub OnTestInExcel(control As IRibbonControl)
    PressAnywhere "test_in_excel", ""
End Sub

Private Sub Press(ByVal buttonName As String)
    If HasWorkbook() Then RunButton buttonName, ""
End Sub

Private Function HasWorkbook() As Boolean
    If ActiveWorkbook Is Nothing Then
        MsgBox {no_workbook}, vbInformation, "xl-annual"
    Else
        HasWorkbook = True
    End If
End Function

Private Sub PressAnywhere(ByVal buttonName As String, ByVal choice As String)
    ' Python can reach Excel only through a workbook's window.
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    RunButton buttonName, choice
End Sub
