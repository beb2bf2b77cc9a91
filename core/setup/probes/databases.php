<?php
// Prints the database that `artisan migrate` would change.
require getcwd() . '/vendor/autoload.php';
$app = require getcwd() . '/bootstrap/app.php';
$app->make(Illuminate\Contracts\Console\Kernel::class)->bootstrap();

$config = $app['db']->connection()->getConfig();
echo "\ndashboard-database: ", json_encode([
    'engine' => $config['driver'],
    'host' => empty($config['unix_socket']) ? $config['host'] ?? null : null,
    'port' => $config['port'] ?? null,
    'name' => $config['database'],
]), "\n";
