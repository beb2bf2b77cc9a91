function global:prompt {
  $status = $global:LASTEXITCODE
  $running = @(Get-Job -State Running).Count
  $lines = Invoke-DashboardQuietly ps1 --jobs $running @global:DashboardPs1Flags
  $global:LASTEXITCODE = $status
  $lines -join "`n"
}
