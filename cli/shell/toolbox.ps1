# PowerShell decodes a program's output by the console's code page, and dashboard writes UTF-8.
function global:Invoke-DashboardQuietly {
  $encoding = [Console]::OutputEncoding
  try {
    [Console]::OutputEncoding = [Text.UTF8Encoding]::new($false)
    & $global:DashboardBin @args
  } finally {
    [Console]::OutputEncoding = $encoding
  }
}

function global:Find-DashboardFolder {
  $json = Invoke-DashboardQuietly path cdr @args
  if ($LASTEXITCODE -ne 0) { return }
  $found = $json -join "`n" | ConvertFrom-Json
  if ($found.target -or $found.matches) { return $found }
  Write-Error "No folder matches: $args"
}

function global:cdr {
  $found = Find-DashboardFolder @args
  if (-not $found) { return }
  $found.matches
  if ($found.target) { Set-Location -LiteralPath $found.target }
}

function global:dd_cdr { cdr @args }

function global:which_dir {
  $found = Find-DashboardFolder @args
  if (-not $found) { return }
  if ($found.matches) { $found.matches } else { $found.target }
}

function global:d2 {
  if ($MyInvocation.ExpectingInput) { $input | & $global:DashboardBin @args }
  else { & $global:DashboardBin @args }
}

function global:Get-DashboardCompletion([string[]] $Asked, $Current, $Command, $Cursor) {
  $earlier = @($Command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $Cursor } |
    ForEach-Object { $_.Extent.Text.Trim("'", '"') })
  $typed = $earlier + @($Current.Trim("'", '"') | Where-Object { $_ })
  Invoke-DashboardQuietly @Asked $earlier.Count @typed 2>$null | ForEach-Object {
    $quoted = [Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($_)
    $text = if ($_ -match '^[\w./:=-]+$') { $_ } else { "'$quoted'" }
    [Management.Automation.CompletionResult]::new($text, $_, 'ParameterValue', $_)
  }
}

Register-ArgumentCompleter -Native -CommandName dashboard, d2 -ScriptBlock {
  Get-DashboardCompletion @('complete') @args
}
Register-ArgumentCompleter -Native -CommandName cdr, dd_cdr, which_dir -ScriptBlock {
  Get-DashboardCompletion @('path', 'complete-cdr') @args
}
